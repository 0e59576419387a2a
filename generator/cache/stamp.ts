// Lets a run with nothing to do end before it loads a parser or an emitter.
import type { LoadRequest } from "../load/context.js";
import { isIntact } from "../output/plan.js";
import { storedRecord } from "../output/write.js";
import { digestOf, type Observations, Workspace } from "../project/workspace.js";
import { CacheFile } from "./cache-file.js";
import { cacheFolder } from "./cache-folders.js";
import { generatorVersion } from "./generator-version.js";

/** The state in which a run left things. */
export interface Settled<Result> {
  /** The text of the output's record. */
  readonly record: string;
  /** What a second run would give. */
  readonly result: Result;
}

interface Stamp<Result> {
  readonly recordDigest: string;
  readonly observations: Observations;
  readonly result: Result;
}

const kind = { extension: ".stamp", most: 200 };

/** A stamp holds only for the settings that it was written under. */
function stampFile({ settings, warnings }: LoadRequest): CacheFile {
  const request = JSON.stringify([generatorVersion(), { ...settings, check: undefined }, warnings]);
  return new CacheFile(cacheFolder(), kind, settings.output, request);
}

/** The result that a full run would give, if neither the request, nor any input, nor the output has changed. */
export async function unchangedResult<Result>(context: LoadRequest): Promise<Result | undefined> {
  const content = stampFile(context).read();
  if (!content) return undefined;
  try {
    const { recordDigest, observations, result } = JSON.parse(content.toString()) as Stamp<Result>;
    const isSame =
      recordDigest === digestOf(storedRecord(context.settings.output) ?? "") &&
      (await new Workspace(context.session).stillHolds(observations)) &&
      isIntact(context.settings.output);
    return isSame ? result : undefined;
  } catch {
    // A full run will say what is wrong.
    return undefined;
  }
}

export function saveStamp<Result>(context: LoadRequest, { record, result }: Settled<Result>): void {
  const stamp: Stamp<Result> = { recordDigest: digestOf(record), observations: context.workspace.observations, result };
  stampFile(context).write(() => Buffer.from(JSON.stringify(stamp)));
}
