// What the ledger in memory knows and holds. Every value is wire JSON.
import type { AnyCommand } from "../client/results.js";

/** What a choice can do while it runs. */
export interface ChoiceScope {
  readonly contractId: string;
  /** Runs a command with the choice's authority, and gives its result. */
  run(command: AnyCommand): unknown;
  fetch(contractId: string): StoredContract;
}

export interface ChoiceRules {
  /** The default is true. */
  readonly consuming?: boolean;
  /** The default is whoever exercises it. */
  controllers?(payload: unknown, argument: unknown): readonly string[];
  /** The default does nothing, and gives Unit. */
  run?(payload: unknown, argument: unknown, scope: ChoiceScope): unknown;
}

export interface TypeRules {
  /** The id that events carry. The default has a made-up package id. */
  readonly idWithPackageId?: string;
  readonly choices?: Readonly<Record<string, ChoiceRules>>;
}

export interface InterfaceRules extends TypeRules {
  /** A view fails by throwing. */
  view(payload: unknown): unknown;
}

/** Stands in for the Daml of a template. */
export interface TemplateRules extends TypeRules {
  /** The default is whoever creates it. */
  signatories?(payload: unknown): readonly string[];
  observers?(payload: unknown): readonly string[];
  ensure?(payload: unknown): boolean;
  key?(payload: unknown): unknown;
  /** Text that equal keys share. The default is their JSON. */
  keyIdentity?(key: unknown): string;
  /** By interface id. */
  readonly interfaces?: Readonly<Record<string, InterfaceRules>>;
}

/** A creation, an unassignment or an assignment. */
export interface Step {
  readonly offset: number;
  readonly nodeId: number;
  /** Where the contract is after this step, or where it left from. */
  readonly synchronizerId: string;
  readonly reassignmentCounter: number;
  readonly source?: string;
  readonly target?: string;
  readonly isUnassignment?: boolean;
}

export interface StoredContract {
  readonly contractId: string;
  readonly templateId: string;
  readonly rules: TemplateRules;
  readonly payload: unknown;
  readonly key: unknown;
  readonly signatories: readonly string[];
  readonly observers: readonly string[];
  readonly createdAt: string;
  readonly steps: Step[];
  archived?: { readonly offset: number; readonly nodeId: number };
}

export const stakeholdersOf = ({ signatories, observers }: StoredContract): string[] => [...signatories, ...observers];

export interface StoredExercise {
  readonly interfaceId?: string;
  readonly choice: string;
  readonly choiceArgument: unknown;
  readonly consuming: boolean;
  readonly actingParties: readonly string[];
  exerciseResult?: unknown;
  lastDescendantNodeId?: number;
}

/** A create, or an exercise. */
export interface TransactionNode {
  readonly contract: StoredContract;
  readonly nodeId: number;
  readonly witnesses: readonly string[];
  readonly exercise?: StoredExercise;
}

interface UpdateBase {
  readonly offset: number;
  readonly time: string;
  readonly synchronizerId: string;
  readonly commandId: string;
  readonly actAs: readonly string[];
}

export interface StoredTransaction extends UpdateBase {
  readonly workflowId?: string;
  readonly nodes: readonly TransactionNode[];
}

export interface StoredReassignment extends UpdateBase {
  readonly contract: StoredContract;
  readonly step: Step;
}

export type StoredUpdate = StoredTransaction | StoredReassignment;

export const hexOf = (number: number): string => number.toString(16).padStart(64, "0");

export const updateIdAt = (offset: number): string => `1220${hexOf(offset)}`;
