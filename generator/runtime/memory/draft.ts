// One transaction in the making. Nothing is stored until all of its commands have passed.
import type { AnyCommand } from "../client/results.js";
import type { Envelope } from "../client/submit.js";
import {
  type ChoiceRules,
  hexOf,
  stakeholdersOf,
  type StoredContract,
  type StoredExercise,
  type TemplateRules,
  type TransactionNode,
} from "./records.js";
import { assertion, contractNotFound, missingRule, Rejection } from "./rejection.js";

export interface World {
  readonly contracts: ReadonlyMap<string, StoredContract>;
  rulesOf(templateId: string): TemplateRules;
}

/** Who authorizes an action, and who already sees it as the consequence of another. */
interface Context {
  readonly authority: readonly string[];
  readonly witnesses: readonly string[];
}

interface Body {
  readonly templateId: string;
  readonly createArguments?: unknown;
  readonly contractId?: string;
  readonly contractKey?: unknown;
  readonly choice?: string;
  readonly choiceArgument?: unknown;
}

const distinct = (...lists: (readonly string[])[]): string[] => [...new Set(lists.flat())];

function authorize(needed: readonly string[], { authority }: Context, action: string): void {
  if (needed.every((party) => authority.includes(party))) return;
  const cause = `Interpretation error: ${action} requires authorizers ${needed}, but only ${authority} were given`;
  throw new Rejection("DAML_AUTHORIZATION_ERROR", 8, cause);
}

export class Draft {
  readonly nodes: TransactionNode[] = [];
  private readonly created = new Map<string, StoredContract>();
  private readonly consumed = new Set<StoredContract>();
  private readonly readers: readonly string[];
  private readonly disclosed: readonly string[];

  constructor(
    private readonly world: World,
    { commands, actAs, readAs = [], disclosedContracts = [] }: Envelope,
    private readonly time: string,
  ) {
    this.readers = [...actAs, ...readAs];
    this.disclosed = disclosedContracts.map(({ createdEventBlob }) => atob(createdEventBlob));
    for (const command of commands) this.run(command, { authority: actAs, witnesses: [] });
  }

  private run(command: AnyCommand, context: Context): unknown {
    const body = Object.values(command)[0] as Body;
    const created = "createArguments" in body ? this.create(body, context) : undefined;
    if (!body.choice) return created!.contractId;
    return this.exercise(created ?? (body.contractId ? this.fetch(body.contractId) : this.byKey(body)), body, context);
  }

  private create({ templateId, createArguments: payload }: Body, context: Context): StoredContract {
    const rules = this.world.rulesOf(templateId);
    if (rules.ensure?.(payload) === false) throw assertion(`Template precondition violated: ${templateId}`);
    const signatories = distinct(rules.signatories?.(payload) ?? context.authority);
    const observers = distinct(rules.observers?.(payload) ?? []).filter((party) => !signatories.includes(party));
    authorize(signatories, context, `the create of ${templateId}`);
    const contractId = `00${hexOf(this.world.contracts.size + this.created.size)}`;
    const [key, createdAt] = [rules.key?.(payload), this.time];
    const contract = { contractId, templateId, rules, payload, key, signatories, observers, createdAt, steps: [] };
    this.created.set(contractId, contract);
    this.nodes.push({
      contract,
      nodeId: this.nodes.length,
      witnesses: distinct(context.witnesses, signatories, observers),
    });
    return contract;
  }

  private isUsable(contract: StoredContract): boolean {
    const { contractId } = contract;
    const isVisible =
      this.created.has(contractId) ||
      this.disclosed.includes(contractId) ||
      stakeholdersOf(contract).some((party) => this.readers.includes(party));
    return isVisible && !contract.archived && !this.consumed.has(contract);
  }

  private fetch(contractId: string): StoredContract {
    const contract = this.created.get(contractId) ?? this.world.contracts.get(contractId);
    if (!contract || !this.isUsable(contract)) throw contractNotFound(contractId);
    if (contract.steps.at(-1)?.isUnassignment) {
      const cause = `The synchronizer of ${contractId} is unknown due to ongoing contract reassignments`;
      throw new Rejection("UNKNOWN_CONTRACT_SYNCHRONIZERS", 9, cause);
    }
    return contract;
  }

  private byKey({ templateId, contractKey }: Body): StoredContract {
    const { key, keyIdentity = JSON.stringify } = this.world.rulesOf(templateId);
    if (!key) throw missingRule(`The test ledger does not know the key of ${templateId}. Give it a \`key\` rule.`);
    const wanted = keyIdentity(contractKey);
    const contract = [...this.world.contracts.values(), ...this.created.values()]
      .reverse()
      .find((one) => one.templateId === templateId && this.isUsable(one) && keyIdentity(one.key) === wanted);
    if (!contract) throw new Rejection("CONTRACT_KEY_NOT_FOUND", 11, `No contract of ${templateId} has this key`);
    return contract;
  }

  private choiceOf(contract: StoredContract, { templateId, choice }: Body): ChoiceRules {
    const owner = templateId === contract.templateId ? contract.rules : contract.rules.interfaces?.[templateId];
    if (!owner) {
      const cause = `Contract ${contract.contractId} is a ${contract.templateId}, which is no ${templateId}`;
      throw new Rejection("WRONGLY_TYPED_CONTRACT", 8, cause);
    }
    const rules = owner.choices?.[choice!] ?? (choice === "Archive" && { controllers: () => contract.signatories });
    if (rules) return rules;
    throw missingRule(`The test ledger has no effect for ${choice} of ${templateId}. Give it one under \`choices\`.`);
  }

  private exercise(contract: StoredContract, body: Body, context: Context): unknown {
    const { contractId, payload, signatories } = contract;
    const { templateId, choice, choiceArgument } = body as Required<Body>;
    const { controllers, consuming = true, run } = this.choiceOf(contract, body);
    const actingParties = distinct(controllers?.(payload, choiceArgument) ?? context.authority);
    authorize(actingParties, context, `the exercise of ${choice}`);
    if (consuming) this.consumed.add(contract);

    const interfaceId = templateId === contract.templateId ? undefined : templateId;
    const exercise: StoredExercise = { interfaceId, choice, choiceArgument, consuming, actingParties };
    const witnesses = distinct(context.witnesses, actingParties, consuming ? stakeholdersOf(contract) : signatories);
    this.nodes.push({ contract, nodeId: this.nodes.length, witnesses, exercise });
    const inner = { authority: distinct(actingParties, signatories), witnesses };
    const scope = {
      contractId,
      run: (command: AnyCommand) => this.run(command, inner),
      fetch: (id: string) => this.fetch(id),
    };
    exercise.exerciseResult = run ? run(payload, choiceArgument, scope) : {};
    exercise.lastDescendantNodeId = this.nodes.length - 1;
    return exercise.exerciseResult;
  }
}
