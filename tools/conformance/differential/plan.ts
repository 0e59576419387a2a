// Which runs a differential check makes.
import { readFileSync } from "node:fs";
import { Failure } from "../../../dist/diagnostics/diagnostics.js";
import { compareVersions } from "../../../dist/ir/versions.js";
import { testsIn } from "../../../dist/script/scripts.js";
import { type Corpus, Skip } from "../../corpus.js";
import { type DarFile, Model } from "./model.js";
import { ownModels } from "./own-models.js";

export interface Run {
  readonly name: string;
  readonly dars: readonly DarFile[];
  readonly source: "samples" | "scripts";
  /** The rounds of sample values, or the most submissions of scripts. */
  readonly size: number;
}

interface Release extends DarFile {
  readonly name: string;
  readonly version: string;
}

/** Its contracts meet the choices of its other releases. */
const amulet = "splice-amulet";

/** Each release of Daml-LF 2 once, the highest first. */
async function releasesIn(corpus: Corpus): Promise<Release[]> {
  const releases = new Map<string, Release>();
  for (const path of corpus.files("**/{,.daml/**/}*.dar", ".")) {
    const file = { path: corpus.show(path), bytes: readFileSync(path) };
    // The section `dars` judges which archives may be refused.
    const model = await Model.load([file]).catch((thrown: unknown) => {
      if (!(thrown instanceof Failure || thrown instanceof Skip)) throw thrown;
    });
    const { name, version } = model?.dars[0].main ?? {};
    if (name && version) releases.set(`${name}-${version}`, { ...file, name, version });
  }
  return [...releases.values()].sort((one, other) => compareVersions(other.version, one.version));
}

async function runsOf(release: Release, amulets: readonly Release[]): Promise<Run[]> {
  const { store, dars } = await Model.load([release]);
  const [{ main }, name] = [dars[0], `${release.name}-${release.version}`];
  const choiceCount = main.templates().reduce((sum, { choices }) => sum + choices.size, 0);
  const runs: Run[] = [];
  if (choiceCount > 0) runs.push({ name, dars: [release], source: "samples", size: Math.min(4 + choiceCount, 40) });
  if (testsIn(store, main).next().done) return runs;
  runs.push({ name: `scripts of ${name}`, dars: [release], source: "scripts", size: 50 });
  if (amulets.length > 0 && store.versionsOf(amulet).length > 0)
    runs.push({ name: `scripts of ${name}, mixed releases`, dars: [release, ...amulets], source: "scripts", size: 25 });
  return runs;
}

/** The longest come first, so that the last ones end at about the same time. */
export async function planRuns(corpus: Corpus): Promise<Run[]> {
  const releases = await releasesIn(corpus);
  if (releases.length === 0) throw new Skip("the checkouts have no DAR of Daml-LF 2");
  const own = Object.entries(await ownModels(releases[0]));
  const runs = own.map(([name, dars]): Run => ({ name, dars, source: "samples", size: 110 }));

  const all = releases.filter(({ name }) => name === amulet);
  const amulets = all.length < 3 ? [] : [all[0], all[all.length >> 1], all.at(-1)!];
  if (amulets.length > 0) runs.push({ name: `${amulet}, mixed releases`, dars: amulets, source: "samples", size: 80 });
  for (const release of releases)
    if (releases.find(({ name }) => name === release.name) === release) runs.push(...(await runsOf(release, amulets)));
  return runs.sort((one, other) => other.size - one.size);
}
