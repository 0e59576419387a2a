// The store alone: its stream is made up here, so that no parsing or decoding hides what a long list costs.
import { equal } from "node:assert/strict";
import { setImmediate as nextTurn } from "node:timers/promises";
import type { Ledger, StreamEvent, StreamOptions } from "../../dist/runtime/ledger.js";
import { type ContractStore, createContractStore } from "../../dist/runtime/store.js";
import { inTurns, type Time } from "./measure.js";
import { costs, grows, type Row } from "./rows.js";

interface Item {
  readonly contractId: string;
}

interface Reader {
  readonly onChange?: (store: ContractStore<Item>) => unknown;
  readonly afterEachUpdate?: (store: ContractStore<Item>) => unknown;
}

const type = { templateId: "#bench:Main:Item", fromEvent: (event: Item): Item => event };

/** An id as long as Canton's, in one piece as `JSON.parse` gives it. */
const itemOf = (number: number): Item => JSON.parse(`{"contractId":"${number.toString(16).padStart(138, "0")}"}`);

/** Each update creates one contract and archives one, from anywhere in the list. */
function eventsFor(held: number, count: number): StreamEvent<Item>[] {
  const contracts = Array.from({ length: held }, (_, index) => itemOf(index));
  const numbers = contracts.map((_, index) => index);
  const updates = Array.from({ length: count }, (_, index): StreamEvent<Item> => {
    const place = (index * 7919) % held;
    const archived = [itemOf(numbers[place]).contractId];
    numbers[place] = held + index;
    return { kind: "update", offset: index + 1, created: [itemOf(held + index)], archived };
  });
  return [{ kind: "snapshot", offset: 0, contracts }, ...updates];
}

function timeUpdates(held: number, count: number, { onChange, afterEachUpdate }: Reader): Promise<Time> {
  const [snapshot, ...updates] = eventsFor(held, count);
  return new Promise((resolve) => {
    async function* stream(_type: unknown, { onConnection }: StreamOptions): AsyncGenerator<StreamEvent<Item>> {
      yield snapshot;
      onConnection!("live");
      const start = performance.now();
      for (const update of updates) {
        // A browser hands over each message of a socket in a task of its own.
        await nextTurn();
        yield update;
        afterEachUpdate?.(contracts);
      }
      onChange?.(contracts);
      resolve({ milliseconds: performance.now() - start });
      equal(contracts.getSnapshot().contracts.length, held);
      unsubscribe();
    }
    const contracts = createContractStore({ options: { url: "" }, stream } as unknown as Ledger, type);
    const unsubscribe = contracts.subscribe(() => onChange?.(contracts));
  });
}

export async function* store(): AsyncGenerator<Row> {
  const race = (count: number, reader: Reader): Promise<Time[]> =>
    inTurns(
      5,
      [100_000, 1000].map((held) => () => timeUpdates(held, count, reader)),
    );
  const readList = ({ getSnapshot }: ContractStore<Item>): unknown => getSnapshot().contracts;

  yield grows(
    "10,000 updates to a store of 100,000 contracts / of 1,000; a subscriber takes each snapshot",
    "milliseconds",
    await race(10_000, { onChange: ({ getSnapshot }) => getSnapshot() }),
    3,
  );
  yield grows(
    "The same, and it reads the list whenever it is told, as useContracts does",
    "milliseconds",
    await race(10_000, { onChange: readList }),
    3,
  );
  yield costs(
    "100 updates, far enough apart that the list is made after each",
    "milliseconds",
    await race(100, { afterEachUpdate: readList }),
  );
}
