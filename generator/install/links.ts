// Makes the links in the output's node_modules. They belong to this machine, so the record does not list them.
import {
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  statSync,
  symlinkSync,
  unlinkSync,
} from "node:fs";
import { dirname, join, relative, resolve } from "node:path";

const statOf = (path: string): ReturnType<typeof lstatSync> => lstatSync(path, { throwIfNoEntry: false });

/** Whether a folder is there now. Writing through a link could reach any place. */
function ensureFolder(path: string): boolean {
  if (!statOf(path)) mkdirSync(path, { recursive: true });
  return statOf(path)!.isDirectory();
}

const leadsNowhere = (path: string): boolean => !statSync(path, { throwIfNoEntry: false });

function npmNameOf(folder: string): unknown {
  try {
    return JSON.parse(readFileSync(join(folder, "package.json"), "utf8")).name;
  } catch {
    return undefined;
  }
}

/** Removes the links to packages of the output that are gone, or that a new scope or layout has renamed. */
function unlinkFormerPackages(outputFolder: string, modules: string): void {
  for (const scope of readdirSync(modules, { withFileTypes: true })) {
    if (!scope.isDirectory() || !scope.name.startsWith("@")) continue;
    const folder = join(modules, scope.name);
    for (const name of readdirSync(folder)) {
      const [path, sibling] = [join(folder, name), join(outputFolder, name)];
      const isOurs = statOf(path)?.isSymbolicLink() && resolve(folder, readlinkSync(path)) === sibling;
      if (isOurs && npmNameOf(sibling) !== `${scope.name}/${name}`) unlinkSync(path);
    }
  }
}

/** `targets` has a folder for each npm name. Whatever else has that name stays, unless it is a link that leads nowhere. */
export function linkPackages(outputFolder: string, targets: ReadonlyMap<string, string>): void {
  const modules = join(outputFolder, "node_modules");
  if (statOf(modules)?.isDirectory()) unlinkFormerPackages(outputFolder, modules);
  if (targets.size === 0 || !ensureFolder(modules)) return;
  const links = [...targets].map(([name, target]) => ({ path: join(modules, name), target }));
  for (const folder of new Set(links.map(({ path }) => dirname(path)))) {
    if (!ensureFolder(folder)) continue;
    for (const path of readdirSync(folder).map((name) => join(folder, name))) {
      if (!statOf(path)?.isSymbolicLink() || !leadsNowhere(path)) continue;
      // A peer's link leads nowhere until the application is installed.
      const target = resolve(folder, readlinkSync(path));
      if (!links.some((link) => link.path === path && link.target === target)) unlinkSync(path);
    }
    for (const { path, target } of links) {
      if (dirname(path) === folder && !statOf(path)) symlinkSync(relative(folder, target), path, "junction");
    }
  }
}
