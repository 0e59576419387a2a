import { ok, strictEqual } from "node:assert";
import { dirname, join } from "node:path";
import type { Model } from "../../dist/ir/model.js";
import { signatureOf } from "../../dist/ir/traverse.js";
import type { Corpus } from "../corpus.js";
import { read } from "../support/files.js";
import { tsc } from "../support/processes.js";
import { type Generated, loadGenerated, readModel } from "../models.js";
import { codecsOf, roundTrip } from "./round-trip.js";
import { assertSameText, Tally } from "./tally.js";

async function checkOutput(input: string, expect?: (generated: Generated) => void): Promise<void> {
  const generated = await loadGenerated([input]);
  expect?.(generated);
  const codecs = [...generated.modules.values()].flatMap(codecsOf);
  ok(codecs.length > 0, "it has no types");
  for (const codec of codecs) roundTrip(codec, generated.samples);
  for (const version of [5, 7] as const) {
    for (const resolution of ["nodenext", "bundler"] as const)
      assertSameText(await tsc(dirname(generated.output), ["out"], { version, resolution }), "");
  }
}

export async function* projects(corpus: Corpus): AsyncGenerator<Tally> {
  const tally = new Tally("Projects generate, load, round-trip and type-check on TypeScript 5 and 7");
  await tally.check("daml-finance", () =>
    checkOutput(join(corpus.path("daml-finance/package/main/daml"), "*"), ({ model }) =>
      strictEqual(model.roots.length, 35),
    ),
  );
  for (const name of [
    "da-marketplace",
    "ex-cdm-swaps",
    "davl/upgrade-v4-v5",
    "extended-daml-finance",
    "create-daml-app",
    "splice-sv-voting-dapp/daml/splice-dso-governance",
  ]) {
    await tally.check(name, () => checkOutput(corpus.path(name)));
  }
  await tally.check("all versions of splice-amulet", () =>
    checkOutput(join(corpus.splice("daml/dars"), "splice-amulet-[0-9]*.dar"), ({ model, output }) => {
      strictEqual(model.roots.length, 23);
      strictEqual(
        JSON.parse(read(output, "package.json")).exports["./splice-amulet"],
        "./splice-amulet-0.1.22/lib/index.js",
      );
    }),
  );
  yield tally;

  const agreement = new Tally(
    "Packages of splice-dso-governance, from the unbuilt tree, equal those of the 0.1.28 DAR",
  );
  const [fromSource, fromDar] = [
    await readModel(corpus.splice("daml/splice-dso-governance")),
    await readModel(corpus.splice("daml/dars/splice-dso-governance-0.1.28.dar")),
  ];
  for (const key of new Set([...fromSource.packages, ...fromDar.packages].map((pkg) => pkg.key))) {
    const signatureIn = ({ packages }: Model): string =>
      signatureOf(packages.find((pkg) => pkg.key === key)?.modules ?? []);
    await agreement.check(key, () => assertSameText(signatureIn(fromSource), signatureIn(fromDar)));
  }
  yield agreement;
}
