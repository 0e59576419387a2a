// Lets a run with nothing to do end before it loads a parser or an emitter.
// A stamp holds paths of this machine, so it is kept in the user's cache and not in the output. Losing it costs only time.
import { readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { isIntact } from "../output/plan.js";
import { replaceFile } from "../output/replace-file.js";
import { storedRecord } from "../output/write.js";
import { digestOf, type Observations, Workspace } from "../project/workspace.js";
import type { RunContext } from "./context.js";
import type { GenerateResult } from "./result.js";

interface Stamp {
  readonly request: string;
  readonly record: string;
  readonly observations: Observations;
  readonly result: GenerateResult;
}

const mostStamps = 100;

function cacheFolder(): string {
  const { DAML_CODEGEN_CACHE, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  return DAML_CODEGEN_CACHE || join(XDG_CACHE_HOME || LOCALAPPDATA || join(homedir(), ".cache"), "daml-ts-codegen");
}

const stampFile = ({ settings }: RunContext): string => join(cacheFolder(), `${digestOf(settings.output)}.stamp`);

function requestOf({ settings }: RunContext): string {
  const buildId = readFileSync(new URL("../build-id", import.meta.url), "utf8");
  return digestOf(JSON.stringify([buildId, { ...settings, check: undefined }]));
}

/** The result that a full run would give, if neither the request, nor any input, nor the output has changed. */
export async function unchangedResult(context: RunContext): Promise<GenerateResult | undefined> {
  try {
    const { request, record, observations, result } = JSON.parse(readFileSync(stampFile(context), "utf8")) as Stamp;
    const isSame = request === requestOf(context) && record === digestOf(storedRecord(result.outputFolder) ?? "");
    return isSame &&
      (await new Workspace(context.session.files).stillHolds(observations)) &&
      isIntact(result.outputFolder)
      ? result
      : undefined;
  } catch {
    return undefined;
  }
}

function forgetOldStamps(): void {
  const files = readdirSync(cacheFolder())
    .filter((name) => /^[\da-f]{64}\.stamp$/.test(name))
    .map((name) => join(cacheFolder(), name));
  if (files.length <= 2 * mostStamps) return;
  const newestFirst = files
    .map((file) => ({ file, time: statSync(file).mtimeMs }))
    .sort((left, right) => right.time - left.time);
  for (const { file } of newestFirst.slice(mostStamps)) rmSync(file, { force: true });
}

export function saveStamp(
  context: RunContext,
  { written, unchanged, warnings, ...rest }: GenerateResult,
  record: string,
): void {
  // What was said of the output folder's state does not hold after this run.
  const lasting = warnings.filter(
    ({ file, code }) => code !== "EDITED_OUTPUT" && !(code === "CANNOT_READ" && file?.startsWith(rest.outputFolder)),
  );
  const result = { ...rest, written: [], removed: [], unchanged: unchanged + written.length, warnings: lasting };
  try {
    const stamp: Stamp = {
      request: requestOf(context),
      record: digestOf(record),
      observations: context.workspace.observations,
      result,
    };
    replaceFile(stampFile(context), JSON.stringify(stamp));
    forgetOldStamps();
  } catch {
    // The cache may be read-only.
  }
}
