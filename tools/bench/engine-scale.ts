// The engine on ledgers of two sizes. Each contract is created, found by its key, and replaced.
import { equal } from "node:assert/strict";
import { type Command, runCommands } from "../../dist/engine/ledger/commands.js";
import { readCommand } from "../../dist/engine/ledger/read-command.js";
import { Machine } from "../../dist/engine/machine.js";
import { PackageStore } from "../../dist/engine/packages/store.js";
import { unpackDar } from "../../dist/lf/unpack.js";
import { LedgerState } from "../../dist/runtime/memory/state.js";
import { assemble, dar } from "../lf-text/index.js";
import { inTurns, type Time, timeCall } from "./measure.js";
import { grows, type Row } from "./rows.js";

const model = `
  record Name { bank: Party, number: Int }
  template Account { name: Name, balance: Numeric 10 } where
    signatory [name.bank]
    ensure balance >= 0.0
    key : Name = name  maintainer [key.bank]
    choice Deposit { amount: Numeric 10 } : ContractId Account
      controller [name.bank] do { create this with { balance = balance + amount } }`;

function commandsFor(store: PackageStore, count: number): Command[] {
  const templateId = "#test:Main:Account";
  const names = Array.from({ length: count }, (_, number) => ({ bank: "bank", number: String(number) }));
  return [
    ...names.map((name) => ({ CreateCommand: { templateId, createArguments: { name, balance: "0" } } })),
    ...names.map((contractKey) => ({
      ExerciseByKeyCommand: { templateId, contractKey, choice: "Deposit", choiceArgument: { amount: "1.5" } },
    })),
  ].map((command) => readCommand(store, command));
}

function timeTransactions(store: PackageStore, transactions: readonly Command[][], count: number): Time {
  const state = new LedgerState();
  const time = timeCall(() => {
    for (const commands of transactions) {
      const draft = state.begin({ actAs: ["bank"] });
      runCommands(new Machine(store), draft, commands);
      state.commit(draft);
    }
  });
  equal(state.contracts.size, 2 * count);
  equal(state.active.list().length, count);
  return time;
}

export async function* engineScale(): AsyncGenerator<Row> {
  const store = new PackageStore();
  store.add(unpackDar("accounts.dar", dar(assemble(model, { lf: "2.3" }))));
  const race = (group: (commands: Command[]) => Command[][]): Promise<Time[]> =>
    inTurns(
      5,
      [20_000, 2000].map((count) => {
        const transactions = group(commandsFor(store, count));
        return () => timeTransactions(store, transactions, count);
      }),
    );

  const apart = await race((commands) => commands.map((command) => [command]));
  yield grows(
    "20,000 contracts / 2,000, each created and exercised by key in transactions of its own",
    "milliseconds",
    apart,
    15,
  );
  yield grows("The same, all in one transaction", "milliseconds", await race((commands) => [commands]), 15);
}
