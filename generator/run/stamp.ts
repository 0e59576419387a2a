// Lets a run with nothing to do end before it loads a parser or an emitter.
import { isIntact } from "../output/plan.js";
import { storedRecord } from "../output/write.js";
import { digestOf, type Observations, Workspace } from "../project/workspace.js";
import { CacheFile } from "./cache-file.js";
import { cacheFolder } from "./cache-folders.js";
import type { RunContext } from "./context.js";
import { generatorVersion } from "./generator-version.js";
import type { GenerateResult } from "./result.js";

/** The state in which a run left things. */
export interface Settled {
  /** The text of the output's record. */
  readonly record: string;
  /** What a second run would give. */
  readonly result: GenerateResult;
}

interface Stamp {
  readonly recordDigest: string;
  readonly observations: Observations;
  readonly result: GenerateResult;
}

const kind = { extension: ".stamp", most: 200 };

/** A stamp holds only for the settings that it was written under. */
function stampFile({ settings, warnings }: RunContext): CacheFile {
  const request = JSON.stringify([generatorVersion(), { ...settings, check: undefined }, warnings]);
  return new CacheFile(cacheFolder(), kind, settings.output, request);
}

/** The result that a full run would give, if neither the request, nor any input, nor the output has changed. */
export async function unchangedResult(context: RunContext): Promise<GenerateResult | undefined> {
  const content = stampFile(context).read();
  if (!content) return undefined;
  try {
    const { recordDigest, observations, result } = JSON.parse(content.toString()) as Stamp;
    const isSame =
      recordDigest === digestOf(storedRecord(result.outputFolder) ?? "") &&
      (await new Workspace(context.session).stillHolds(observations)) &&
      isIntact(result.outputFolder);
    return isSame ? result : undefined;
  } catch {
    // A full run will say what is wrong.
    return undefined;
  }
}

export function saveStamp(context: RunContext, { record, result }: Settled): void {
  const stamp: Stamp = { recordDigest: digestOf(record), observations: context.workspace.observations, result };
  stampFile(context).write(() => Buffer.from(JSON.stringify(stamp)));
}
