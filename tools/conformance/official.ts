// Compares `codegen js` with output that the official generator wrote and others published.
import { deepStrictEqual, ok, strictEqual } from "node:assert";
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { generateJs } from "../../dist/index.js";
import { samples } from "../../dist/runtime/testing.js";
import type { Corpus } from "../corpus.js";
import { contentsOf, scratch } from "../support/files.js";
import type { Exports } from "../models.js";
import { type Installed, installOfficialLayout, quietly } from "../official-layout.js";
import { Tally } from "./tally.js";

async function ourOutput(input: string[]): Promise<Installed & { outputFolder: string; packages: readonly string[] }> {
  const { outputFolder, packages } = await generateJs({ cwd: scratch(), input });
  return { ...installOfficialLayout(outputFolder), outputFolder, packages };
}

/** A Map of either library as its entries. */
const plain = (value: unknown): unknown =>
  JSON.parse(JSON.stringify(value, (_key, part) => part?.entriesArray?.() ?? part));

/** An id without its package, which differs between two versions of a model. */
const entityOf = (id: string): string[] => id.split(":").slice(1);

async function compare(path: string, theirs: Exports, ours: Exports, members: Tally, values: Tally): Promise<void> {
  for (const [name, member] of Object.entries(theirs)) {
    await members.check(`${path}.${name}`, () => {
      ok(name in ours, "it is missing");
      strictEqual(typeof ours[name], typeof member);
      if (typeof member !== "string") return;
      if (name.endsWith("Id")) deepStrictEqual(entityOf(ours[name]), entityOf(member));
      else strictEqual(ours[name], member);
    });
    if (name in ours && typeof member === "object" && !/decoder$/i.test(name))
      await compare(`${path}.${name}`, member, ours[name], members, values);
  }
  const codec = ours.view ?? ours;
  if (!theirs.decoder || !codec.encode) return;
  await values.check(path, () => {
    for (const value of samples(codec, 50)) {
      const json = codec.encode(value);
      // The official decoder loses a TextMap entry with this key.
      if (JSON.stringify(json).includes('"__proto__":')) continue;
      const decoded = theirs.decoder.runWithException(json);
      deepStrictEqual(plain(ours.decoder.runWithException(json)), plain(decoded));
      if (theirs.encode) deepStrictEqual(plain(ours.encode(decoded)), plain(theirs.encode(decoded)));
    }
  });
}

export async function* official(corpus: Corpus): AsyncGenerator<Tally> {
  const [files, members] = [
    new Tally("Files of the official output exist in ours"),
    new Tally("So do its exports and members"),
  ];
  const values = new Tally("Its types and ours decode and encode the same values alike");

  const tokenStandard: Exports = await import("@canton-network/core-token-standard");
  const splice = await ourOutput([`${corpus.splice("daml/dars")}/splice-api-token-*-v1-1.0.0.dar`]);
  const ourModules = Object.assign(
    {},
    ...splice.packages.map((key) => splice.require(`@daml.js/${key}`).Splice?.Api.Token),
  );
  for (const name of Object.keys(tokenStandard).filter((key) => key.endsWith("V1")))
    await compare(name, tokenStandard[name], ourModules[name], members, values);

  const sample = corpus.officialSample();
  const [theirs, ours] = [installOfficialLayout(sample.output), await ourOutput([sample.dar])];
  for (const key of readdirSync(sample.output)) {
    // The DAR is a later version of the model, with more fields, so only its one unchanged module can be compared.
    const [ourKey, part] =
      key === sample.key
        ? [ours.packages.find((name) => name.startsWith("clearportx")), "/lib/TestNoArchive"]
        : [key, ""];
    for (const path of Object.keys(contentsOf(join(sample.output, key + part))))
      await files.check(`${key}/${path}`, () => ok(existsSync(join(ours.outputFolder, ourKey + part, path))));
    await compare(
      key,
      await quietly(() => theirs.require(`@daml.js/${key}${part}`)),
      ours.require(`@daml.js/${ourKey}${part}`),
      members,
      values,
    );
  }
  yield* [files, members, values];
}
