import { deepStrictEqual, strictEqual } from "node:assert";
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { stringify } from "yaml";
import { upgradeCheck } from "../../dist/index.js";
import type { Codec } from "../../dist/runtime/core/codec.js";
import { samples } from "../../dist/runtime/testing.js";
import { downgrade, upgrade } from "../../dist/runtime/upgrade.js";
import type { Corpus } from "../corpus.js";
import { type Files, read, scratch } from "../support/files.js";
import { loadGenerated } from "../models.js";
import { upgradeVerdictFailures } from "./known-failures.js";
import { Tally } from "./tally.js";

/** The pairs whose build wires them otherwise than their folders suggest. */
const usesDependenciesInReverse = /DepsDowngradeVersions|DowngradesVersion|FromNonUpgradeablePackages|BindingOrder/;
const usesTwoNamedDependencies = /DifferentPackageName|ChangesPackageId|IdenticallyNamedInterface/;
const dependsOnItsOldVersion = /UpgradedPackage$|CannotUpgradeView/;
const borrowedDependencies: Record<string, string[]> = {
  FailsWhenUpgradedFieldPackagesAreNotUpgradable: [
    "SucceedsWhenATopLevelRecordAddsAnOptionalFieldAtTheEnd",
    "v2",
    "v1",
  ],
  DoesNotWarnWhenExpressionUpgradesUtilityDependencyIdentifier: [
    "DoesNotWarnWhenExpressionUpgradesUtilityDependencyIdentifierDep",
    "v1",
    "v2",
  ],
};

/** Writes a daml.yaml for each package of a pair, pointing at the sources where they are. */
function wire(root: string, pair: string): string {
  const files: Files = {};
  const add = (folder: string, name: string, version: string, source: string, dependencies: string[] = []): string => {
    const dars = dependencies.map((dependency) => `../${dependency}/.daml/dist/current.dar`);
    files[`${folder}/daml.yaml`] = stringify({
      name,
      version,
      source: join(root, source),
      "data-dependencies": dars,
      "build-options": ["--target=2.dev"],
    });
    return folder;
  };
  const has = (folder: string): boolean => existsSync(join(root, pair, folder));
  const dependenciesOf = (side: number): string[] => {
    const number = usesDependenciesInReverse.test(pair) ? 3 - side : side;
    const [borrowed, ...versions] = borrowedDependencies[pair] ?? [];
    if (borrowed)
      return [add(`dep${side}`, "dep", `${versions[side - 1][1]}.0.0`, `${borrowed}/${versions[side - 1]}`)];
    if (usesTwoNamedDependencies.test(pair)) return [add(`dep${side}`, `name${side}`, "1.0.0", `${pair}/dep`)];
    if (has("dep")) return [add("dep", "dep", "1.0.0", `${pair}/dep`)];
    if (!has("dep-v1")) return side === 2 && dependsOnItsOldVersion.test(pair) ? ["v1"] : [];
    const deeper = has("dep-dep-v1") ? [add(`deeper${side}`, "deeper", `${side}.0.0`, `${pair}/dep-dep-v${side}`)] : [];
    return [add(`dep${side}`, "dep", `${number}.0.0`, `${pair}/dep-v${number}`, deeper), ...deeper];
  };
  for (const side of [1, 2])
    add(`v${side}`, `upgrades-example-${pair}`, `${side}.0.0`, `${pair}/v${side}`, dependenciesOf(side));
  return scratch(files);
}

async function compilerPairs(corpus: Corpus): Promise<Tally> {
  const tally = new Tally("Verdicts match the compiler's on its upgrade pairs", upgradeVerdictFailures);
  const root = corpus.path("daml/sdk/test-common/src/main/daml/upgrades");
  const harness = read(corpus.path("daml/sdk/compiler/damlc/tests/src/DA/Test/DamlcUpgrades.hs")).replace(
    /^\s*--.*/gm,
    "",
  );
  const verdicts = new Map(
    [...harness.matchAll(/(?:mkTest|testUpgradeCheck)\s+"(\w+)"\s+\(?(Succeed|Fail)/g)].map(([, pair, verdict]) => [
      pair,
      verdict === "Succeed",
    ]),
  );
  // These fail only for a warning that a flag lowers, and the ledger accepts them.
  for (const [, pair] of harness.matchAll(/mbLocation = Just "(\w+)"/g)) verdicts.set(pair, true);

  for (const pair of readdirSync(root).filter((name) =>
    ["v1", "v2"].every((side) => existsSync(join(root, name, side))),
  )) {
    if (!verdicts.has(pair)) tally.leaveOut(pair, "the compiler's tests give no verdict for it");
    else {
      await tally.check(pair, async () => {
        const { compatible, changes } = await upgradeCheck({ cwd: wire(root, pair), old: "v1", new: "v2" });
        strictEqual(
          compatible,
          verdicts.get(pair),
          `we say ${compatible}: ${changes.map(({ rule, subject }) => `${rule} ${subject}`)}`,
        );
      });
    }
  }
  return tally;
}

async function* amuletChain(corpus: Corpus): AsyncGenerator<Tally> {
  const releases = corpus.releases("splice-amulet");
  const verdicts = new Tally("Consecutive releases of splice-amulet are judged compatible");
  for (const [index, newer] of releases.slice(1).entries()) {
    const { changes } = await upgradeCheck({ old: releases[index].path, new: newer.path });
    const refusals = changes.filter(({ ledger }) => ledger === "rejected");
    await verdicts.check(`${releases[index].version} to ${newer.version}`, () =>
      deepStrictEqual(
        refusals.map(({ subject, message }) => `${subject}: ${message}`),
        [],
      ),
    );
  }
  yield verdicts;

  const values = new Tally("Types of each splice-amulet release survive upgrades to the newest and back");
  const { model, modules } = await loadGenerated(releases.map(({ path }) => path));
  const isException = (key: string, qualified: string, type: string): boolean =>
    model.packages
      .find((pkg) => pkg.key === key)!
      .modules.some(({ name, exceptions }) => qualified === `${key}:${name}` && exceptions.includes(type));
  for (const [index, { key }] of releases.slice(0, -1).entries()) {
    for (const [name, module] of [...modules].filter(([qualified]) => qualified.startsWith(`${key}:`))) {
      for (const [type] of Object.entries(module).filter(([, value]) => value.decode)) {
        const chain = releases.slice(index).map((release) => modules.get(name.replace(key, release.key))?.[type]);
        if (chain.includes(undefined) && isException(key, name, type)) {
          values.leaveOut(`${name}:${type}`, "it is an exception that a later release drops, as the rules allow");
          continue;
        }
        const along = (codecs: Codec<unknown>[], convert: typeof upgrade, value: unknown): unknown =>
          codecs.slice(1).reduce((current, to, step) => convert(codecs[step], to, current), value);
        await values.check(`${name}:${type}`, () => {
          for (const value of samples(chain[0], 2))
            deepStrictEqual(along(chain.toReversed(), downgrade, along(chain, upgrade, value)), value);
        });
      }
    }
  }
  yield values;
}

export async function* upgrades(corpus: Corpus): AsyncGenerator<Tally> {
  yield await compilerPairs(corpus);
  yield* amuletChain(corpus);
}
