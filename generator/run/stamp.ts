// Lets a run with nothing to do end before it loads a parser or an emitter.
import { isIntact } from "../output/plan.js";
import { storedRecord } from "../output/write.js";
import { digestOf, type Observations, Workspace } from "../project/workspace.js";
import { CacheFile } from "./cache-file.js";
import { cacheFolder } from "./cache-folders.js";
import type { RunContext } from "./context.js";
import { generatorVersion } from "./generator-version.js";
import type { GenerateResult } from "./result.js";

interface Stamp {
  readonly record: string;
  readonly observations: Observations;
  readonly result: GenerateResult;
}

const kind = { extension: ".stamp", most: 200 };

/** A stamp holds only for the settings that it was written under. */
function stampFile({ settings }: RunContext): CacheFile {
  const request = JSON.stringify([generatorVersion(), { ...settings, check: undefined }]);
  return new CacheFile(cacheFolder(), kind, settings.output, request);
}

/** The result that a full run would give, if neither the request, nor any input, nor the output has changed. */
export async function unchangedResult(context: RunContext): Promise<GenerateResult | undefined> {
  const content = stampFile(context).read();
  if (!content) return undefined;
  try {
    const { record, observations, result } = JSON.parse(content.toString()) as Stamp;
    const isSame =
      record === digestOf(storedRecord(result.outputFolder) ?? "") &&
      (await new Workspace(context.session.files).stillHolds(observations)) &&
      isIntact(result.outputFolder);
    return isSame ? result : undefined;
  } catch {
    // A full run will say what is wrong.
    return undefined;
  }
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
  const stamp: Stamp = { record: digestOf(record), observations: context.workspace.observations, result };
  stampFile(context).write(() => Buffer.from(JSON.stringify(stamp)));
}
