// Questions about the file system that never throw for a path that is not there.
import fs from "node:fs";
import { basename, dirname, join, sep } from "node:path";

export type PathKind = "file" | "folder" | undefined;

export function statOf(path: string): fs.Stats | undefined {
  try {
    return fs.statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** Changes whenever a file's content may have. */
export const fileSignature = ({ ino, size, mtimeMs, ctimeMs }: fs.Stats): string =>
  `${ino} ${size} ${mtimeMs} ${ctimeMs}`;

export function kindOf(path: string): PathKind {
  const stats = statOf(path);
  return stats?.isDirectory() ? "folder" : stats?.isFile() ? "file" : undefined;
}

/** Resolves symbolic links as far as the path exists. */
export function canonicalPath(path: string): string {
  if (statOf(path)) return fs.realpathSync.native(path);
  return dirname(path) === path ? path : join(canonicalPath(dirname(path)), basename(path));
}

export function ancestorsOf(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [folder, ...ancestorsOf(dirname(folder))];
}

export interface Listing {
  /** It includes a broken link that has a wanted name, so that no caller skips one without a word. */
  readonly files: string[];
  /** Links that lead nowhere, such as into a Git submodule that is not checked out. */
  readonly brokenLinks: string[];
}

export const isWithin = (path: string, folder: string): boolean => (path + sep).startsWith(join(folder, sep));

/**
 * Lists files below `root`, through symbolic links, entering each real folder once. `visit` is called for each.
 * Dot folders are not entered, but `onHidden` is called for each.
 */
export function walk(
  root: string,
  wanted: (name: string) => boolean,
  visit: (folder: string) => void,
  onHidden?: (folder: string) => void,
): Listing {
  const files: string[] = [];
  const brokenLinks: string[] = [];
  const entered = new Set<string>();
  const waiting = [{ folder: root, real: canonicalPath(root) }];
  for (const { folder, real } of waiting) {
    if (entered.has(real)) continue;
    entered.add(real);
    visit(real);
    const entries = fs
      .readdirSync(folder, { withFileTypes: true })
      .sort((left, right) => (left.name < right.name ? -1 : 1));
    for (const entry of entries) {
      if (entry.name.startsWith(".") && entry.isDirectory()) onHidden?.(join(folder, entry.name));
      if (entry.name.startsWith(".") || entry.name === "node_modules") continue;
      const path = join(folder, entry.name);
      const kind = entry.isSymbolicLink() ? kindOf(path) : entry.isDirectory() ? "folder" : "file";
      if (kind === "folder")
        waiting.push({ folder: path, real: entry.isSymbolicLink() ? canonicalPath(path) : join(real, entry.name) });
      else if (wanted(entry.name)) files.push(path);
      if (kind === undefined) brokenLinks.push(path);
    }
  }
  return { files, brokenLinks };
}

/** The DARs in a folder and `depth` levels below it. One that cannot be listed has none. */
export function darsIn(folder: string, depth: number, visit: (folder: string) => void): string[] {
  try {
    const entries = fs.readdirSync(folder, { withFileTypes: true });
    visit(folder);
    return entries.flatMap((entry) => {
      const path = join(folder, entry.name);
      if (entry.isDirectory()) return depth > 0 ? darsIn(path, depth - 1, visit) : [];
      return /\.dar$/i.test(entry.name) ? [path] : [];
    });
  } catch {
    return [];
  }
}

/** Expands a glob. A link back to a folder above it is not followed. */
export async function expandGlob(pattern: string, cwd: string, visit: (folder: string) => void): Promise<string[]> {
  const { globbySync } = await import("globby");
  const readdirSync = (folder: string, options: { withFileTypes: true }): fs.Dirent[] => {
    const [real, ...above] = ancestorsOf(folder).map(canonicalPath);
    visit(real);
    return above.includes(real) ? [] : fs.readdirSync(folder, options);
  };
  return globbySync(pattern, {
    cwd,
    absolute: true,
    onlyFiles: false,
    expandDirectories: false,
    suppressErrors: true,
    ignore: ["**/node_modules/**"],
    fs: { readdirSync: readdirSync as typeof fs.readdirSync },
  }).sort();
}
