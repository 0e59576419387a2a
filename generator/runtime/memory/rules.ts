// What stands in for the Daml of a template. Every value is wire JSON.
import type { AnyCommand } from "../client/results.js";
import type { CreatedEvent } from "../core/events.js";

/** What a choice can do while it runs. */
export interface ChoiceScope {
  readonly contractId: string;
  /** Runs a command with the choice's authority, and gives its result. */
  run(command: AnyCommand): unknown;
  /** Reads an active contract. With the id of a template or an interface, it must be one of those. */
  fetch(contractId: string, typeId?: string): CreatedEvent & { readonly payload: unknown };
  /** Throws what a failed assertion does. */
  fail(message: string): never;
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
  /** The generated template or interface. A strict ledger checks and spells values by its codecs. */
  readonly generated?: object;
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
