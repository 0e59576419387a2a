import { ok } from "node:assert";
import damlTypes from "daml-types-3";
import * as runtime from "../../dist/runtime/index.js";
import type { Corpus } from "../corpus.js";
import { type Exports, loadGenerated } from "../models.js";
import { recordedCreations } from "../recordings.js";
import { type Cost, inTurns, type Time, timeAndWeighCall, timeCall } from "./measure.js";
import { officialSerializer } from "./official-decoders.js";
import { beats, grows, type Row } from "./rows.js";

const repeated = <Item>(items: Item[], count: number): Item[] =>
  Array.from({ length: count }, (_, index) => items[index % items.length]);

interface Case {
  readonly json: unknown;
  readonly ours: { decode(json: unknown): unknown };
  readonly theirs: { runWithException(json: unknown): unknown };
}

/** Every round decodes a page that was just parsed, as a client does. */
function race(cases: Case[]): Promise<Time[]> {
  const all = repeated(cases, 1000);
  const text = JSON.stringify(all.map(({ json }) => json));
  const timeWith = (decode: (entry: Case, json: unknown) => unknown) => (): Time => {
    const payloads = JSON.parse(text);
    return timeCall(() => all.map((entry, index) => decode(entry, payloads[index])));
  };
  return inTurns(601, [
    timeWith(({ ours }, json) => ours.decode(json)),
    timeWith(({ theirs }, json) => theirs.runWithException(json)),
  ]);
}

export async function* decoding(corpus: Corpus): AsyncGenerator<Row> {
  const dars = ["splice-dso-governance-0.1.28.dar", "splice-wallet-0.1.14.dar"];
  const { modules, load } = await loadGenerated(dars.map((name) => corpus.splice("daml/dars", name)));
  const typeOf = (id: string): Exports[string] => {
    const [, module, entity] = id.split(":");
    return [...modules].findLast(([name]) => name.endsWith(`:${module}`))?.[1][entity];
  };
  const events = recordedCreations(corpus);

  const contracts = events.flatMap(({ templateId, createArgument: json }) => {
    const ours = typeOf(templateId);
    return ours ? [{ json, ours, theirs: officialSerializer(ours).decoder }] : [];
  });
  yield beats(
    `Decoding ${contracts.length} recorded Splice contracts / the decoders of @daml/types`,
    "milliseconds",
    await race(contracts),
    3,
  );

  const published: Exports = await import("@canton-network/core-token-standard");
  const views = events
    .flatMap(({ interfaceViews }) => interfaceViews ?? [])
    .flatMap(({ interfaceId, viewValue: json }) => {
      const [, module, entity] = interfaceId.split(":");
      const theirs = published[module.split(".").at(-1)!]?.[`${entity}View`]?.decoder;
      return theirs ? [{ json, ours: typeOf(interfaceId).view, theirs }] : [];
    });
  yield beats(
    `Decoding ${views.length} recorded token views / their published official output`,
    "milliseconds",
    await race(views),
    3,
  );

  const { List } = await load("runtime/index.js");
  const amulet = typeOf(":Splice.Amulet:Amulet");
  const amulets = contracts.filter(({ ours }) => ours === amulet).map(({ json }) => json);
  const listOf = (count: number): (() => Cost) => {
    const json = JSON.parse(JSON.stringify(repeated(amulets, count)));
    return () => timeAndWeighCall(() => List(amulet).decode(json));
  };
  const runs = await inTurns(9, [listOf(1_000_000), listOf(100_000)]);
  yield grows("Decoding a list of 1,000,000 contracts / of 100,000", "milliseconds", runs, 12);
  yield grows("Memory that the results keep", "bytes", runs, 12);
}

export async function* maps(): AsyncGenerator<Row> {
  const entries = Array.from({ length: 10_000 }, (_, index) => [`party-${index}::1220ab`, String(index)]);
  const lookUpIn = (map: { get(key: string): unknown }) => () =>
    timeCall(() => entries.forEach(([key, value]) => ok(map.get(key) === value)));
  const runs = await inTurns(5, [
    lookUpIn(runtime.Map(runtime.Party, runtime.Int).decode(entries)),
    lookUpIn(damlTypes.Map(damlTypes.Party, damlTypes.Int).decoder.runWithException(entries)),
  ]);
  yield beats("Looking up every key of a 10,000-entry Map / @daml/types", "milliseconds", runs, 100);
}
