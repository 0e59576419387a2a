// Where each file goes, and how one file names another. Paths here have no extension.
import { posix } from "node:path";
import type { EmitContext } from "./context.js";
import type { EmitOptions, Target } from "./options.js";

export const runtimeFolder = "runtime";

export const moduleSubpath = (module: string): string => module.replaceAll(".", "/");
export const moduleFolder = (key: string, module: string): string => posix.join(key, "lib", moduleSubpath(module));
export const modulePath = (key: string, module: string): string => `${moduleFolder(key, module)}/module`;

export const npmName = (folder: string, { scope }: EmitOptions): string => `@${scope}/${folder}`;

const topFolder = (path: string): string => path.slice(0, path.indexOf("/"));

export function specifier(from: string, to: string, target: Target, options: EmitOptions): string {
  if (options.layout === "packages" && topFolder(from) !== topFolder(to)) return npmName(to + target.script, options);
  const relative = posix.relative(`/${posix.dirname(from)}`, `/${to}${target.script}`);
  return relative.startsWith("../") ? relative : `./${relative}`;
}

export function runtimeSpecifier(from: string, target: Target, { options, conventions }: EmitContext): string {
  const folder = posix.join(runtimeFolder, conventions.runtimeLayer, ".");
  return options.layout === "single" ? specifier(from, `${folder}/index`, target, options) : npmName(folder, options);
}
