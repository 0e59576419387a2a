import { replaceFile } from "./replace-file.js";

/** Keeps what came from a ledger beside the projects that need it: daml.lock, and the packages that it pins. */
export function writeDownloads(files: ReadonlyMap<string, string | Buffer>): void {
  for (const [file, content] of files) replaceFile(file, content);
}
