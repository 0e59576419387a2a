import type { SourceLocation } from "../engine/errors.js";
import type { PackageStore } from "../engine/packages/store.js";
import { asInt64, asText, fieldOf } from "../engine/values/expect.js";
import type { Value } from "../engine/values/values.js";
import type { SourcePlace } from "./results/views.js";
import { isScriptLibrary, type Script, sourceName, unitOf } from "./scripts.js";

export function placeOf({ packageId, module, line, column }: SourceLocation, store?: PackageStore): SourcePlace {
  const pkg = store?.packages.get(packageId);
  return { packageId, package: pkg && unitOf(pkg), module: sourceName(module), line, column };
}

/** Reads a frame of Daml's call stack, which counts from 0. It gives nothing for one inside a library of the SDK. */
export function placeOfCall(frame: Value, store: PackageStore, script: Script): SourcePlace | undefined {
  const [name, at] = [asText(fieldOf(frame, "_1")), fieldOf(frame, "_2")];
  const [unit, module] = [asText(fieldOf(at, "srcLocPackage")), asText(fieldOf(at, "srcLocModule"))];
  const own = store.package(script.definition.packageId);
  const pkg = unit === "main" ? own : [own, ...store.packages.values()].find((other) => unitOf(other) === unit);
  if (!pkg || (pkg !== own && (pkg.standard || isScriptLibrary(pkg)))) return undefined;
  const [line, column] = ["srcLocStartLine", "srcLocStartCol"].map((field) => Number(asInt64(fieldOf(at, field))) + 1);
  return { packageId: pkg.id, package: unitOf(pkg), module, line, column, name };
}
