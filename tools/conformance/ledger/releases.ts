// The Daml-LF 2 DARs of the corpus.
import { readFileSync } from "node:fs";
import { Failure } from "../../../dist/diagnostics/diagnostics.js";
import { openArchive } from "../../../dist/lf/archive.js";
import type { Dalf } from "../../../dist/lf/dalf.js";
import { compareVersions } from "../../../dist/ir/versions.js";
import type { Corpus } from "../../corpus.js";

export interface Dar {
  readonly file: string;
  readonly name: string;
  readonly version: string;
  /** The standard library aside. */
  readonly packageCount: number;
  /** No other DAR has a later release of its package. */
  readonly isLast: boolean;
}

/** One DAR for each main package. A DAR comes after those that it depends on, which hold fewer packages. */
export async function lf2Dars(corpus: Corpus): Promise<Dar[]> {
  const [found, known] = [new Map<string, Omit<Dar, "isLast">>(), new Map<string, Dalf>()];
  for (const file of corpus.files("**/*.dar")) {
    // The section `dars` judges which archives may be refused.
    const archive = await openArchive(file, readFileSync(file), known).catch((thrown: unknown) => {
      if (!(thrown instanceof Failure)) throw thrown;
    });
    if (!archive?.main.lf.startsWith("2.")) continue;
    const { id, unitId = id } = archive.main;
    const [, name, version = "0"] = /^(.*?)(?:-([\d.]+))?$/.exec(unitId)!;
    const packageCount = [...archive.dalfs.values()].filter(({ standard }) => !standard).length;
    if (!found.has(id)) found.set(id, { file, name, version, packageCount });
  }
  const dars = [...found.values()];
  return dars
    .map((dar) => ({
      ...dar,
      isLast: !dars.some(({ name, version }) => name === dar.name && compareVersions(version, dar.version) > 0),
    }))
    .sort((left, right) => left.packageCount - right.packageCount || compareVersions(left.version, right.version));
}
