// daml.lock pins each `name:version` dependency to a package id, in the format that the SDK reads.
import { type Document, isSeq, parseDocument } from "yaml";
import { isPackageId } from "../ir/names.js";
import type { Workspace } from "./workspace.js";
import { YamlFile } from "./yaml-file.js";

export interface Pin {
  readonly name: string;
  readonly version: string;
  readonly pkgId: string;
}

export function readPins(file: string, workspace: Workspace): Pin[] {
  if (workspace.kind(file) !== "file") return [];
  const yaml = new YamlFile(file, workspace, "BAD_PROJECT");
  return yaml.items("dependencies").map((item) => {
    const [name, version, pkgId] = ["name", "version", "pkgId"].map((key) => yaml.string(...item, key) ?? "");
    if (!name || !version || !isPackageId(pkgId))
      yaml.fail(item, "this entry needs a name, a version and a pkgId", "Correct it, or remove it and pass --ledger.");
    return { name, version, pkgId };
  });
}

/** The lock file's text with one more pin. Its other entries and its comments stay. */
export function withPin(text: string, pin: Pin): string {
  const document: Document = parseDocument(text, { schema: "failsafe" });
  if (!isSeq(document.get("dependencies"))) document.set("dependencies", document.createNode([]));
  document.addIn(["dependencies"], document.createNode(pin));
  return document.toString();
}
