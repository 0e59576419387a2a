import type { DataType } from "../../ir/model.js";
import { type Lookup, referencesIn } from "../../ir/traverse.js";
import {
  isBuiltin,
  partsOf,
  qualifiedName,
  type Reference,
  type Type,
  type TypeName,
  unit,
  withArgs,
} from "../../ir/types.js";
import { type Problem, problemOf } from "../exports.js";
import { obstaclesIn } from "../serializable.js";

/** The types of the modules and packages that are already lowered. */
export interface KnownTypes {
  readonly lookup: Lookup;
  /** Why a type that may well be serializable was left out. */
  readonly leftOut: (name: TypeName) => Problem | undefined;
}

export interface Verdict {
  /** Parts that no ledger can hold. */
  readonly obstacles: readonly Type[];
  /** Parts that could not be worked out. */
  readonly problems: readonly Problem[];
}

/** Finds which of a module's types are serializable. Each is taken to be, until one of its parts is not. */
export class Inference {
  private readonly standing = new Map<string, DataType>();
  /** A type with a problem, and no obstacle that would rule it out anyway. */
  private readonly doubtful = new Map<string, Problem>();

  constructor(
    private readonly candidates: ReadonlyMap<string, DataType>,
    private readonly known: KnownTypes,
    private readonly anyContractId: boolean,
  ) {
    const users = new Map<string, string[]>();
    for (const [key, type] of candidates) {
      this.standing.set(key, type);
      for (const used of type.members.flatMap((member) => referencesIn(member.type)).map(qualifiedName)) {
        if (!users.has(used)) users.set(used, []);
        users.get(used)!.push(key);
      }
    }

    // A set visits what is added while it is iterated, so this runs until nothing changes.
    const waiting = new Set(candidates.keys());
    for (const key of waiting) {
      waiting.delete(key);
      if (this.reconsider(key)) for (const user of users.get(key) ?? []) waiting.add(user);
    }
  }

  private reconsider(key: string): boolean {
    if (!this.standing.has(key) && !this.doubtful.has(key)) return false;
    const verdicts = this.candidates.get(key)!.members.map(({ type }) => this.judge(type));
    if (verdicts.some(({ obstacles }) => obstacles.length > 0))
      return this.standing.delete(key) || this.doubtful.delete(key);
    const [problem] = verdicts.flatMap(({ problems }) => problems);
    if (!problem || !this.standing.delete(key)) return false;
    this.doubtful.set(key, problem);
    return true;
  }

  readonly arityOf = (target: Reference): number | undefined =>
    (this.standing.get(qualifiedName(target)) ?? this.known.lookup(target)?.data)?.params.length;

  /** Why a type of this or an earlier module is left out. */
  problemWith(name: TypeName): Problem | undefined {
    return this.doubtful.get(qualifiedName(name)) ?? this.known.leftOut(name);
  }

  /** A contract id is text on the wire, so it can do without the definition of its target. */
  private withoutAbsentTargets(type: Type): Type {
    if (type.args.length === 0) return type;
    if (!isBuiltin(type, "ContractId") || type.args.length > 1)
      return withArgs(
        type,
        type.args.map((arg) => this.withoutAbsentTargets(arg)),
      );
    const problems = partsOf(type).flatMap(
      (part) => (part.kind === "reference" ? this.problemWith(part) : problemOf(part)) ?? [],
    );
    return problems.length > 0 && problems.every(({ absence }) => absence) ? withArgs(type, [unit]) : type;
  }

  judge(whole: Type): Verdict {
    const type = this.withoutAbsentTargets(whole);
    const obstacles: Type[] = [];
    const problems = partsOf(type).flatMap((part) => problemOf(part) ?? []);
    for (const part of obstaclesIn(type, this.arityOf, this.anyContractId)) {
      const inherited = part.kind === "reference" && this.problemWith(part);
      if (inherited) problems.push(inherited);
      else if (!problemOf(part)) obstacles.push(part);
    }
    return { obstacles, problems };
  }

  get serializable(): DataType[] {
    return [...this.standing.values()];
  }

  /** By qualified name. */
  get leftOut(): ReadonlyMap<string, Problem> {
    return this.doubtful;
  }
}
