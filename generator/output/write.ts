// Carries out a plan so that a failure leaves the earlier output, and the next run can repair what a killed one leaves.
import { linkSync, copyFileSync, mkdirSync, readFileSync, rmdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, posix } from "node:path";
import type { Plan } from "./plan.js";
import { recordFile, recordText } from "./record.js";
import { renameFile } from "./rename.js";
import { replaceFile } from "./replace-file.js";

const stagingFolder = ".daml-codegen.tmp";

function pruneEmptyFolders(root: string, paths: readonly string[]): void {
  for (const path of paths) {
    try {
      for (let folder = posix.dirname(path); folder !== "."; folder = posix.dirname(folder))
        rmdirSync(join(root, folder));
    } catch {
      // The folder still holds something.
    }
  }
}

/** Keeps a file's content without taking it away, so that a dev server never finds it missing. */
function keepCopy(file: string, copy: string): void {
  try {
    linkSync(file, copy);
  } catch {
    copyFileSync(file, copy);
  }
}

export function storedRecord(root: string): string | undefined {
  try {
    return readFileSync(join(root, recordFile), "utf8");
  } catch {
    return undefined;
  }
}

function moveIntoPlace(root: string, staging: string, { create, replace, remove }: Plan, undo: (() => void)[]): void {
  for (const [index, path] of remove.entries()) {
    const [file, kept] = [join(root, path), join(staging, `removed-${index}`)];
    renameFile(file, kept);
    undo.push(() => (mkdirSync(dirname(file), { recursive: true }), renameFile(kept, file)));
  }
  pruneEmptyFolders(root, remove);

  undo.push(() => pruneEmptyFolders(root, create));
  for (const folder of new Set(create.map((path) => dirname(join(root, path))))) mkdirSync(folder, { recursive: true });
  for (const [index, path] of [...create, ...replace].entries()) {
    const [file, kept] = [join(root, path), join(staging, `replaced-${index}`)];
    const isNew = index < create.length;
    if (!isNew) keepCopy(file, kept);
    renameFile(join(staging, String(index)), file);
    undo.push(() => (isNew ? rmSync(file) : renameFile(kept, file)));
  }
}

/** Call it with the lock held. Returns the text of the folder's record. */
export function writeOutput(root: string, files: ReadonlyMap<string, string>, plan: Plan): string {
  const staging = join(root, stagingFolder);
  const changed = [...plan.create, ...plan.replace];
  const finished = recordText({ files: plan.digests, pending: new Map() });
  const earlierRecord = storedRecord(root);
  const writeRecord = (text: string): void => replaceFile(join(root, recordFile), text, join(staging, "record"));
  // The folder holds the replaced files, which an editor may still have open.
  const removeStaging = (): void => rmSync(staging, { recursive: true, force: true, maxRetries: 5 });

  removeStaging();
  if (changed.length + plan.remove.length === 0 && earlierRecord?.replaceAll("\r\n", "\n") === finished)
    return finished;
  mkdirSync(staging);
  const undo: (() => void)[] = [];
  try {
    changed.forEach((path, index) => writeFileSync(join(staging, String(index)), files.get(path)!));
    // From here on, a kill leaves each file with either its recorded or its pending content.
    writeRecord(
      recordText({ files: plan.ours, pending: new Map(changed.map((path) => [path, plan.digests.get(path)!])) }),
    );
    undo.push(() => (earlierRecord === undefined ? rmSync(join(root, recordFile)) : writeRecord(earlierRecord)));
    moveIntoPlace(root, staging, plan, undo);
    writeRecord(finished);
    return finished;
  } catch (thrown) {
    for (const step of undo.reverse()) step();
    throw thrown;
  } finally {
    removeStaging();
  }
}
