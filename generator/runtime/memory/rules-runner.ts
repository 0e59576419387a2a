// Runs commands by the rules of their templates.
import type { Codec } from "../core/codec.js";
import { Attempts } from "./attempts.js";
import { bodyOf, type CommandBody, type Instance } from "./behaviour.js";
import { timeText } from "./clock.js";
import type { Draft } from "./draft.js";
import { hasInstance, ModelRules } from "./model-rules.js";
import type { ContractKey, StoredContract } from "./records.js";
import { keyNotFound } from "./refusals.js";
import { assertion, invalidArgument, missingRule, Rejection } from "./rejection.js";
import { generatedChoice, type KnownType, type RuleBook } from "./rule-book.js";
import type { ChoiceRules, ChoiceScope, TypeRules } from "./rules.js";
import { asNodeSpells } from "./spelling.js";

const templateOf = (contract: StoredContract): KnownType => contract.template as KnownType;

export class RulesRunner {
  private readonly model: ModelRules;

  constructor(
    private readonly book: RuleBook,
    private readonly isStrict: boolean,
  ) {
    this.model = new ModelRules(isStrict);
  }

  /** Gives the command with its values as the ledger will store them. */
  check(body: CommandBody): CommandBody {
    if (!this.isStrict) return body;
    const type = this.book.typeOf(body.templateId);
    const { generated } = type;
    if (!generated) return body;
    const choice = body.choice === undefined ? undefined : generatedChoice(type, body.choice);
    if (body.choice !== undefined && !choice)
      throw invalidArgument(`Invalid template:${type.idWithPackageId} or choice:${body.choice}`);
    if ("createArguments" in body && type.isInterface) throw invalidArgument(`${type.id} is an interface.`);
    if ("contractKey" in body && !generated.key) throw invalidArgument(`${type.id} has no key.`);
    return {
      ...body,
      ...("createArguments" in body && { createArguments: this.spell(generated as never, body.createArguments) }),
      ...("contractKey" in body && { contractKey: this.spell(generated.key, body.contractKey) }),
      ...(choice && { choiceArgument: this.spell(choice.argument, body.choiceArgument) }),
    };
  }

  /** Runs a command that `check` gave, and gives its result. */
  run(draft: Draft, body: CommandBody): unknown {
    const type = this.book.typeOf(body.templateId);
    const created = "createArguments" in body ? this.create(draft, type, body.createArguments) : undefined;
    if (!body.choice) return created!.contractId;
    const contract = created ?? (body.contractId ? draft.find(body.contractId) : this.byKey(draft, type, body));
    return this.exercise(draft, type, contract, body as Required<CommandBody>);
  }

  instanceOf(contract: StoredContract, interfaceId: string): Instance | undefined {
    const template = templateOf(contract);
    const rules = template.rules.interfaces?.[interfaceId];
    if (!rules && hasInstance(template.generated, interfaceId, this.book.find(interfaceId)?.generated)) {
      throw missingRule(
        `The test ledger has no rules for the instance of ${interfaceId} for ${template.id}. Give them with \`simulate(…).implement(…)\`.`,
      );
    }
    if (!rules) return undefined;
    const name = this.book.typeOf(interfaceId);
    return { name, template, view: () => this.spell(name.generated?.view, rules.view(contract.value.json)) };
  }

  private spell(codec: Codec<unknown> | undefined, json: unknown): unknown {
    return this.isStrict && codec ? asNodeSpells(codec, json) : json;
  }

  private failure(exception: "AssertionFailed" | "PreconditionFailed", message: string): Rejection {
    if (!this.isStrict) return assertion(message);
    const errorId = `UNHANDLED_EXCEPTION/DA.Exception.${exception}:${exception}`;
    const cause = `Interpretation error: Error: User failure: ${errorId} (error category 9): ${message}`;
    return new Rejection("DAML_FAILURE", 9, cause, { context: { error_id: errorId } });
  }

  private keyOf({ rules, generated }: KnownType, json: unknown): ContractKey {
    const { keyIdentity = JSON.stringify } = rules;
    return { value: { json: this.spell(generated?.key, json) }, identity: keyIdentity(json) };
  }

  private create(draft: Draft, template: KnownType, payload: unknown): StoredContract {
    const { rules } = template;
    if (rules.ensure?.(payload) === false)
      throw this.failure("PreconditionFailed", `Template precondition violated: ${template.id}`);
    const signatories = rules.signatories?.(payload) ?? this.model.signatories(template, payload, draft.authority);
    return draft.create({
      template,
      value: { json: payload },
      signatories,
      observers: rules.observers?.(payload) ?? this.model.observers(template, payload, signatories),
      key: rules.key && this.keyOf(template, rules.key(payload)),
    });
  }

  private byKey(draft: Draft, template: KnownType, { contractKey }: CommandBody): StoredContract {
    if (!template.rules.key)
      throw missingRule(`The test ledger does not know the key of ${template.id}. Give it a \`key\` rule.`);
    const key = this.keyOf(template, contractKey);
    const [contract] = draft.findByKey(template, key);
    if (!contract) throw keyNotFound(template, key);
    return contract;
  }

  /** The rules of the contract's template, or of its instance of an interface. */
  private rulesAs(type: KnownType, contract: StoredContract): TypeRules {
    const { id, rules } = templateOf(contract);
    if (type.id === id) return rules;
    if (this.instanceOf(contract, type.id)) return rules.interfaces![type.id];
    const cause = `Contract ${contract.contractId} is a ${id}, which is no ${type.id}`;
    throw type.isInterface
      ? new Rejection("CONTRACT_DOES_NOT_IMPLEMENT_INTERFACE", 8, cause)
      : new Rejection("WRONGLY_TYPED_CONTRACT", 9, cause);
  }

  private choiceOf(type: KnownType, contract: StoredContract, choice: string): ChoiceRules {
    const { choices = {} } = this.rulesAs(type, contract);
    if (Object.hasOwn(choices, choice)) return choices[choice];
    if (choice === "Archive") return { controllers: () => contract.signatories };
    throw missingRule(`The test ledger has no effect for ${choice} of ${type.id}. Give it one under \`choices\`.`);
  }

  private exercise(draft: Draft, type: KnownType, contract: StoredContract, body: Required<CommandBody>): unknown {
    const { choice, choiceArgument } = body;
    const payload = contract.value.json;
    const { controllers, consuming = true, run } = this.choiceOf(type, contract, choice);
    const payloadOrView = (): unknown =>
      type.id === contract.template.id ? payload : this.instanceOf(contract, type.id)!.view();
    const byDefault = (): readonly string[] =>
      choice === "Archive" && this.isStrict
        ? contract.signatories
        : this.model.controllers(type, choice, payloadOrView, choiceArgument, draft.authority);
    draft.beginExercise(contract, {
      choice,
      argument: { json: choiceArgument },
      consuming,
      controllers: controllers?.(payload, choiceArgument) ?? byDefault(),
      viaInterface: type.id === contract.template.id ? undefined : type,
      byKey: "contractKey" in body,
    });
    const attempts = new Attempts(draft, this.isStrict);
    const result = run
      ? attempts.effect(() => run(payload, choiceArgument, this.scope(draft, contract, attempts)))
      : {};
    const json = this.spell(generatedChoice(type, choice)?.result, result);
    draft.endExercise({ json });
    return json;
  }

  private scope(draft: Draft, { contractId }: StoredContract, attempts: Attempts): ChoiceScope {
    return {
      contractId,
      run: (command) => {
        this.book.learnFrom(command);
        return attempts.call(() => this.run(draft, this.check(bodyOf(command))));
      },
      fetch: (id, typeId) => attempts.call(() => this.fetch(draft, id, typeId)),
      fail: (message) => {
        throw this.failure("AssertionFailed", message);
      },
    };
  }

  private fetch(draft: Draft, contractId: string, typeId?: string): ReturnType<ChoiceScope["fetch"]> {
    const contract = draft.find(contractId);
    const { template, value, key, signatories, observers, createdAt, steps } = contract;
    const type = typeId === undefined ? templateOf(contract) : this.book.typeOf(typeId);
    this.rulesAs(type, contract);
    const instance = this.instanceOf(contract, type.id);
    draft.fetch(contract, { viaInterface: instance?.name });
    return {
      contractId,
      templateId: template.idWithPackageId,
      packageName: template.packageName,
      payload: value.json,
      createArgument: value.json,
      contractKey: key?.value.json,
      signatories,
      observers,
      createdAt: timeText(createdAt, this.isStrict ? 0 : 3),
      offset: steps[0]?.offset ?? 0,
      interfaceViews: instance && [{ interfaceId: instance.name.idWithPackageId, viewValue: instance.view() }],
    };
  }
}
