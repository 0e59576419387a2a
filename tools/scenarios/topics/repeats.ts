// A repeat is compared with what the node shows, which is spelled in the node's own way.
import { deepStrictEqual as same, match } from "node:assert/strict";
import type { AnyCommand, Ledger } from "../../../dist/runtime/ledger.js";
import type { Exports } from "../../models.js";
import { blackOut, failureOf } from "../mishaps.js";
import { type Actor, generatePurse, type Scenario, type Stage } from "../stage.js";

export const title = "A repeat is told from other commands";

/** A second copy of the runtime knows as little of the first as another process would. */
async function inAnotherProcess({ purse }: Stage, { options }: Actor): Promise<Ledger> {
  return (await generatePurse(purse)).client.createLedger(options);
}

async function bodyOf({ purse }: Stage, party: string): Promise<Exports> {
  const { emptyMap } = await purse.generated.load("runtime/index.js");
  return {
    amount: "+010.50",
    at: "2030-01-01T10:00:00.120Z",
    day: "2030-01-01",
    count: "7",
    labels: { z: "2026.10", a: "" },
    shares: emptyMap().set(party, "-0.0").set("aaron::1220", "1"),
    shape: { tag: "Line", value: { length: "3", note: null } },
    colour: "Green",
    nested: [],
    items: [
      { name: "tea", memo: null },
      { name: "milk", memo: "1.50" },
    ],
    memo: null,
  };
}

const changesOf = ({ items, shares }: Exports): object[] => [
  { amount: "9000" },
  { at: "2030-01-01T10:00:00.120001Z" },
  { labels: { z: "2026.1", a: "" } },
  { shares: shares.set("aaron::1220", "2") },
  { shape: { tag: "Line", value: { length: "3", note: "" } } },
  { nested: null },
  { items: [items[0], { name: "milk", memo: "1.5" }] },
  { memo: "" },
];

const repeating =
  (commandOf: (Note: Exports[string], owner: string, id: unknown, body: Exports) => AnyCommand): Scenario =>
  async (stage) => {
    const { Note } = stage.purse.types;
    const alice = await stage.actor();
    const [body, other] = [await bodyOf(stage, alice.party), await inAnotherProcess(stage, alice)];
    const id = await alice.ledger.submit(Note.create({ owner: alice.party, body, tag: "first" }));
    const command = (changes = {}): AnyCommand => commandOf(Note, alice.party, id, { ...body, ...changes });
    const commandId = await blackOut((fetch) => alice.connect({ fetch, retries: 1 }).submit(command()));

    for (const changes of changesOf(body))
      match((await failureOf(other.submit(command(changes), { commandId }))).message, /committed other commands/);
    const result = await other.submit(command(), { commandId });
    const notes = await alice.ledger.activeContracts<Exports>(Note);
    same(
      notes.filter(({ payload }) => payload.tag === null).map(({ contractId }) => contractId),
      [result],
    );
  };

export const scenarios: Record<string, Scenario> = {
  "a nested payload with a trailing None": repeating((Note, owner, _id, body) =>
    Note.create({ owner, body, tag: null }),
  ),
  "such an argument of a consuming choice": repeating((Note, _owner, id, body) =>
    Note.Replace.exercise(id, { body, tag: null }),
  ),

  async "sample values are known again, however the node spells them"(stage) {
    const { Note, Body } = stage.purse.types;
    const alice = await stage.actor();
    for (const [index, body] of stage.purse.generated.samples(Body, 8).entries()) {
      const id = await alice.ledger.submit(Note.create({ owner: alice.party, body, tag: null }));
      const replace = (): Promise<unknown> =>
        alice.ledger.submit(Note.Replace.exercise(id, { body, tag: null }), { commandId: `replace-${index}` });
      same(await replace(), await replace());
    }
  },
};
