// Splice's own Amulet in the sandbox: a script seeds it, and generated stubs make a transfer by the token standard.
import { deepEqual, equal, match, rejects } from "node:assert/strict";
import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import type * as Client from "../../dist/runtime/ledger.js";
import { sum } from "../../dist/runtime/numeric.js";
import { createSandbox } from "../../dist/sandbox.js";
import type { Corpus } from "../corpus.js";
import { type Exports, loadGenerated } from "../models.js";
import { link, read, repository, scratch } from "../support/files.js";
import { bin, node, tsc } from "../support/processes.js";
import { Tally } from "./tally.js";

const setUp = "Splice.Tests.TestAmuletTokenTransfer:setupTest";

/** Follows the guide: its command, and then its example, which must compile and print what its comment says. */
async function followGuide(dars: readonly string[]): Promise<void> {
  const guide = read(repository, "docs/guides/token-transfer.md");
  const [, input] = /^npx codegen '(.*)'$/m.exec(guide)!;
  const [, example, printed] = /```ts\n([^]*\/\/ (.*)\n)```/.exec(guide)!;
  const folder = scratch({
    ...Object.fromEntries(dars.map((path) => [`dars/${basename(path)}`, readFileSync(path)])),
    "package.json": '{ "type": "module" }',
    "transfer.ts": example,
  });
  link(join(folder, "out"), join(folder, "node_modules/@daml.js/model"));
  link(repository, join(folder, "node_modules/daml-ts-codegen"));
  link(join(repository, "node_modules/@types/node"), join(folder, "node_modules/@types/node"));
  equal((await node([bin, input], folder)).code, 0);
  equal(await tsc(folder, ["transfer.ts"], { version: 7, options: { noEmit: false, types: ["node"] } }), "");
  deepEqual(await node(["transfer.js"], folder), { code: 0, stdout: `${printed}\n`, stderr: "" });
}

export async function* tokenStandard(corpus: Corpus): AsyncGenerator<Tally> {
  const dars = corpus.files("*.dar", "applications/sage-canton/daml/vendor");
  const generated = await loadGenerated(dars.filter((path) => !path.includes("-test-")));
  const { createLedger } = await generated.load<typeof Client>("runtime/ledger.js");
  const moduleNamed = (name: string): Exports => [...generated.modules].find(([key]) => key.endsWith(`:${name}`))![1];
  const { AmuletRules } = moduleNamed("Splice.AmuletRules");
  const { LockedAmulet } = moduleNamed("Splice.Amulet");
  const { ExternalPartyAmuletRules } = moduleNamed("Splice.ExternalPartyAmuletRules");
  const { OpenMiningRound } = moduleNamed("Splice.Round");
  const { Holding } = moduleNamed("Splice.Api.Token.HoldingV1");
  const { TransferFactory, TransferInstruction } = moduleNamed("Splice.Api.Token.TransferInstructionV1");

  const sandbox = await createSandbox({ dars });
  const { registry, alice, bob, now } = sandbox.runScript(setUp, "NoFees") as Exports;
  const ledgerOf = (party: string): Exports => createLedger({ transport: sandbox.transport, actAs: [party] });
  const holdingsOf = async (party: string): Promise<Exports[]> =>
    (await ledgerOf(party).activeContracts(Holding)).filter(({ payload }: Exports) => payload.owner === party);
  const balances = async (): Promise<string[]> =>
    Promise.all([alice, bob].map(async (party) => sum((await holdingsOf(party)).map(({ payload }) => payload.amount))));

  // On a network, the registry's own API hands out these contracts. Here its administrator can simply be asked.
  const disclosed = (type: Exports): Promise<Exports[]> =>
    ledgerOf(registry.dso).activeContracts(type, { includeCreatedEventBlob: true });
  const [[factory], [rules], rounds] = await Promise.all(
    [ExternalPartyAmuletRules, AmuletRules, OpenMiningRound].map(disclosed),
  );
  const round = rounds.findLast(({ payload }) => Date.parse(payload.opensAt) <= Date.parse(now))!;
  const values = {
    "amulet-rules": { tag: "AV_ContractId", value: rules.contractId },
    "open-round": { tag: "AV_ContractId", value: round.contractId },
  };
  const extraArgs = { context: { values }, meta: { values: {} } };

  async function offer(amount: string, disclosedContracts = [factory, rules, round]): Promise<Exports> {
    const transfer = {
      ...{ sender: bob, receiver: alice, amount, instrumentId: registry.instrumentId, meta: { values: {} } },
      ...{ requestedAt: now, executeBefore: new Date(Date.parse(now) + 60_000).toISOString() },
      inputHoldingCids: (await holdingsOf(bob)).map(({ contractId }) => contractId),
    };
    const argument = { expectedAdmin: registry.dso, transfer, extraArgs };
    const command = TransferFactory.TransferFactory_Transfer.exercise(factory.contractId, argument);
    return ledgerOf(bob).submit(command, { disclosedContracts });
  }

  async function accept({ output }: Exports, party = alice): Promise<Exports> {
    const command = TransferInstruction.TransferInstruction_Accept.exercise(output.value.transferInstructionCid, {
      extraArgs,
    });
    return ledgerOf(party).submit(command, { disclosedContracts: [rules, round, ...(await disclosed(LockedAmulet))] });
  }

  const seeded = sandbox.snapshot();
  const tally = new Tally("Token-standard transfers of Amulet in the sandbox, with no hand-written rule");
  const check = (subject: string, work: () => Promise<unknown>): Promise<unknown> =>
    tally.check(subject, () => (sandbox.restore(seeded), work()));

  await check("Bob offers 10 of his 50, and Alice accepts", async () => {
    deepEqual((await balances()).map(Number), [0, 50]);
    const offered = await offer("10");
    equal(offered.output.tag, "TransferInstructionResult_Pending");
    equal((await accept(offered)).output.tag, "TransferInstructionResult_Completed");
    deepEqual((await balances()).map(Number), [10, 40]);
  });
  await check("Bob cannot accept his own offer", async () =>
    rejects(accept(await offer("10"), bob), { kind: "missing-authorization" }),
  );
  await check("An offer cannot be accepted after its deadline", async () => {
    const offered = await offer("10");
    sandbox.advanceTime(60_000);
    await rejects(accept(offered), /deadline|executeBefore/);
  });
  await check("Bob cannot offer more than he has, and the refusal shows the Daml stack", async () => {
    await rejects(offer("51"), /InsufficientFunds/);
    match(sandbox.explain()!, /at Splice\/AmuletRules\.daml:\d+[^]*Partial transaction:[^]*TransferFactory_Transfer/);
  });
  await check("The rules cannot be used without their disclosure", () =>
    rejects(offer("10", [factory, round]), { kind: "contract-not-found" }),
  );
  await tally.check("The guide's example", () => followGuide(dars));
  yield tally;
}
