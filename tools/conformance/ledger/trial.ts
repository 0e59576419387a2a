// Creates each template of one package on a ledger, reads it back, and sends each choice.
import { ok } from "node:assert";
import type { Package } from "../../../dist/ir/model.js";
import type { TypeName } from "../../../dist/ir/types.js";
import type { Command } from "../../../dist/runtime/core/commands.js";
import type { ContractId } from "../../../dist/runtime/core/scalars.js";
import type { Committed, Ledger, SubmitOptions } from "../../../dist/runtime/ledger.js";
import type { Generated } from "../../models.js";
import { type Surroundings, tameValues, wildValues } from "./candidates.js";
import { assertNoticed, type Spoiler, spoilt, wrongName, wrongText } from "./controls.js";
import { firstTaken, type Outcome } from "./refusals.js";
import type { Stock } from "./stock.js";
import { type AnyChoice, type AnyInterface, type AnyTemplate, choicesOf, entityOf, stubOf } from "./stubs.js";
import type { Tallies } from "./tallies.js";
import { assertSameValue } from "./values.js";

/** How many values are sent before the model is left to its refusal. */
const tries = { wildPayloads: 3, tamePayloads: 24, wildArguments: 2, tameArguments: 8 };

/** No contract has it. The ledger checks a choice's argument before it looks for the contract. */
const absentContract = `00${"0".repeat(64)}ca121220${"0".repeat(64)}`;

const refusedWith = (code: string): string => `the model's logic refused every value, the last with ${code}`;

export interface Setting {
  readonly generated: Generated;
  readonly ledger: Ledger;
  readonly parties: readonly string[];
  readonly synchronizerId: string;
  readonly stock: Stock;
  readonly tallies: Tallies;
}

interface Subject {
  readonly name: TypeName;
  readonly stub: AnyTemplate;
  readonly interfaces: readonly TypeName[];
}

type Created = { readonly value: unknown; readonly result: ContractId<unknown> };

export class Trial {
  private readonly root: Package;
  private readonly around: Surroundings;
  private readonly options: SubmitOptions;
  private hasChangedText = false;

  constructor(private readonly setting: Setting) {
    const { generated, parties, stock, synchronizerId } = setting;
    const { packages, roots } = generated.model;
    const own = packages.filter(({ standard }) => !standard);
    const ids = own.map(({ id }) => id!);
    this.root = packages.find(({ key }) => key === roots[0])!;
    this.around = { samples: generated.samples, parties, contractOf: (target) => stock.find(target, ids) };
    // The ledger would pick its latest release of a package, which need not be this one.
    const preferred = new Map([...own, this.root].map(({ name, id }) => [name, id!]));
    this.options = { synchronizerId, packageIdSelectionPreference: [...preferred.values()] };
  }

  async run(): Promise<void> {
    const { generated } = this.setting;
    const { key, modules } = this.root;
    const subjects = modules.flatMap(({ name: module, templates }) =>
      templates.map(({ name, implements: interfaces }): Subject => {
        const type = { package: key, module, name };
        return { name: type, stub: stubOf<AnyTemplate>(generated, type), interfaces };
      }),
    );
    // Every template is created first, as a choice's argument may name any of them.
    const payloads = new Map<Subject, unknown>();
    for (const subject of subjects) payloads.set(subject, await this.tryTemplate(subject));

    for (const [{ name, stub, interfaces }, payload] of payloads) {
      for (const choice of choicesOf(stub)) await this.tryChoice(this.show(name), name, choice, payload);
      for (const type of interfaces)
        for (const choice of choicesOf(stubOf(generated, type)))
          await this.tryChoice(`${this.show(name)} as ${type.name}`, name, choice);
    }
    for (const { name: module, interfaces } of modules) {
      for (const type of interfaces.map(({ name }) => ({ package: key, module, name })))
        for (const choice of choicesOf(stubOf(generated, type))) await this.tryChoice(this.show(type), type, choice);
    }
  }

  private show(name: TypeName): string {
    return `${name.package}:${entityOf(name)}`;
  }

  private create(
    stub: AnyTemplate,
    payloads: Iterable<unknown>,
    spoil?: Spoiler,
  ): Promise<Outcome<unknown, ContractId<unknown>>> {
    return firstTaken(payloads, async (payload) => {
      const command = spoilt(stub.create(payload), spoil) as Command<ContractId<unknown>>;
      return this.setting.ledger.submit(command, this.options);
    });
  }

  private async readBack(stub: AnyTemplate, { value, result: contractId }: Created): Promise<void> {
    const { ledger } = this.setting;
    const listed = (await ledger.activeContracts(stub)).find((contract) => contract.contractId === contractId);
    for (const contract of [listed, await ledger.contractById(stub, contractId)]) {
      ok(contract, "the contract is not found");
      assertSameValue(stub, contract.payload, value);
    }
  }

  /** Gives a payload that the model takes, if one was found. */
  private async tryTemplate({ name, stub, interfaces }: Subject): Promise<unknown> {
    const { generated, ledger, stock, tallies } = this.setting;
    const subject = this.show(name);
    const outcomes = await tallies.payloads.check(subject, async () => [
      await this.create(stub, wildValues(stub, this.around, tries.wildPayloads)),
      await this.create(stub, tameValues(stub, this.around, tries.tamePayloads)),
    ]);
    if (!outcomes) return undefined;
    await tallies.controls.check(subject, () =>
      assertNoticed(() => this.create(stub, tameValues(stub, this.around, 1), wrongName)),
    );

    const created = outcomes.filter((outcome) => outcome.refusal === undefined);
    if (created.length === 0) return tallies.contracts.leaveOut(subject, refusedWith(outcomes[1].refusal!));
    await tallies.contracts.check(subject, async () => {
      for (const contract of created) await this.readBack(stub, contract);
    });

    const { value: payload, result: contractId } = created.at(-1)!;
    for (const type of interfaces) {
      await tallies.views.check(`${subject} as ${type.name}`, async () =>
        ok(await ledger.contractById(stubOf<AnyInterface>(generated, type), contractId), "the contract is not found"),
      );
    }
    await this.tryChangedText(subject, stub, payload);
    const archived = created[0].result;
    await tallies.archives.check(subject, async () => {
      await ledger.submit(stub.Archive.exercise(archived, {}), this.options);
      ok(!(await ledger.contractById(stub, archived)), "the contract is still there");
    });

    const create = async (): Promise<string | undefined> => {
      const outcome = await this.create(stub, [payload]);
      return outcome.refusal === undefined ? outcome.result : undefined;
    };
    const targets = [name, ...interfaces].map(entityOf);
    stock.add({
      packageId: this.root.id!,
      targets,
      create,
      contractId: contractId === archived ? await create() : contractId,
    });
    return payload;
  }

  /** Once for a package, as it costs a transaction. */
  private async tryChangedText(subject: string, stub: AnyTemplate, payload: unknown): Promise<void> {
    const spoil = this.hasChangedText ? undefined : wrongText(stub);
    const outcome = spoil && (await this.create(stub, [payload], spoil));
    if (!outcome || outcome.refusal !== undefined) return;
    this.hasChangedText = true;
    await this.setting.tallies.controls.check(subject, () => assertNoticed(() => this.readBack(stub, outcome)));
  }

  /** With a `payload`, every other argument goes in a create-and-exercise. */
  private exercise(
    owner: TypeName,
    choice: AnyChoice,
    values: Iterable<unknown>,
    { payload, spoil }: { payload?: unknown; spoil?: Spoiler },
  ): Promise<Outcome<unknown, Committed<unknown>>> {
    const { ledger, stock } = this.setting;
    let count = 0;
    return firstTaken(values, async (argument) => {
      const contractId = (this.around.contractOf(entityOf(owner)) ?? absentContract) as ContractId<unknown>;
      const command =
        payload && count++ % 2 === 1
          ? choice.createAndExercise!(payload, argument)
          : choice.exercise(contractId, argument);
      const committed = await ledger.transact([spoilt(command, spoil)], this.options);
      await stock.refill(committed.events);
      return committed;
    });
  }

  private async tryChoice(prefix: string, owner: TypeName, choice: AnyChoice, payload?: unknown): Promise<void> {
    const { tallies } = this.setting;
    const subject = `${prefix}.${choice.choiceName}`;
    const { around } = this;
    function* values(): Generator<unknown> {
      yield* wildValues(choice.argument, around, tries.wildArguments);
      if (around.contractOf(entityOf(owner))) yield* tameValues(choice.argument, around, tries.tameArguments);
    }
    const outcome = await tallies.choices.check(subject, () => this.exercise(owner, choice, values(), { payload }));
    if (!outcome) return;
    await tallies.controls.check(subject, () =>
      assertNoticed(() => this.exercise(owner, choice, tameValues(choice.argument, around, 1), { spoil: wrongName })),
    );

    if (outcome.refusal !== undefined) {
      const hasContract = around.contractOf(entityOf(owner));
      return tallies.results.leaveOut(subject, hasContract ? refusedWith(outcome.refusal) : "it has no contract");
    }
    await tallies.results.check(subject, () => {
      const { ExercisedEvent: event } = outcome.result.events.find(({ ExercisedEvent }) => ExercisedEvent)!;
      const exercise = choice.fromEvent(event!);
      ok(exercise, "the choice does not know its own event");
      assertSameValue(choice.argument, exercise.argument, outcome.value);
    });
  }
}
