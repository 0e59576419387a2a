// A test's typed stand-ins for Daml, turned into the rules of the ledger in memory.
import type { AnyCommand } from "../client/results.js";
import type { Codec } from "../core/codec.js";
import { type ResultOf, resultReaderOf } from "../core/commands.js";
import type { ContractType } from "../core/events.js";
import type { Given } from "../core/given.js";
import { identityOf } from "../core/key-identity.js";
import type { ContractId } from "../core/scalars.js";
import type { InterfaceChoice } from "../core/stubs.js";
import { hasInstance } from "./model-rules.js";
import type { ChoiceRules, ChoiceScope, InterfaceRules, TemplateRules, TypeRules } from "./rules.js";

/** What the effect of a choice is given. */
export interface Exercising<T, Argument> {
  readonly contractId: ContractId<T>;
  readonly payload: T;
  readonly argument: Argument;
  /**
   * Runs a command inside the choice, with its authority, and gives the result.
   * @example const rest = run(Iou.create({ ...payload, amount: "5" }));
   */
  run<C extends AnyCommand>(command: C): ResultOf<C>;
  /**
   * Reads an active contract.
   * @example const { amount } = fetch(Iou, argument.other).payload;
   */
  fetch<C extends { readonly contractId: string }>(type: ContractType<C>, contractId: Given<C>["contractId"]): C;
  /**
   * Ends the whole transaction as `assertion-failed`.
   * @example if (argument.newOwner === payload.owner) fail("already the owner");
   */
  fail(message: string): never;
}

type ChoiceNames<Type> = {
  [Name in keyof Type]: Type[Name] extends { readonly choiceName: string } ? Name : never;
}[keyof Type];

type Part<Choice, Name extends string> = Choice extends Readonly<Record<Name, Codec<infer Value>>> ? Value : never;

interface ChoiceSimulation<Type, T> {
  /** What each choice does. A consuming choice archives its contract by itself, and `Archive` needs no effect. */
  readonly choices?: {
    readonly [Name in ChoiceNames<Type>]?: (
      exercising: Exercising<T, Part<Type[Name], "argument">>,
    ) => Part<Type[Name], "result">;
  };
  /** Who must authorize each choice. The default is anyone who sees the contract, or under `strict` what the model says. */
  readonly controllers?: {
    readonly [Name in ChoiceNames<Type>]?: (payload: T, argument: Part<Type[Name], "argument">) => readonly string[];
  };
}

export type TemplateSimulation<Type, T> = ChoiceSimulation<Type, T> & {
  /** The default is the parties that create the contract, or under `strict` what the model says. */
  readonly signatories?: (payload: T) => readonly string[];
  /** The default is nobody, or under `strict` what the model says. */
  readonly observers?: (payload: T) => readonly string[];
  readonly ensure?: (payload: T) => boolean;
} & (Type extends { readonly key: Codec<infer Key> } ? { readonly key: (payload: T) => Key } : unknown);

export interface InterfaceSimulation<Type, T> extends ChoiceSimulation<Type, T> {
  readonly view: (payload: T) => Part<Type, "view">;
}

/** Holds `T` back until `Type` is inferred. Otherwise a variant's tag in a function's result would widen to `string`. */
type After<Type, T> = [T][Type extends unknown ? 0 : never];

/** A template with its rules, for `createTestLedger`. */
export interface Simulated<T = never> {
  readonly templateId: string;
  readonly rules: TemplateRules;
  /**
   * Adds the template's instance of an interface. Throws a `TypeError` if the model has no such instance.
   * @example simulate(Coin, {}).implement(Asset, { view: ({ amount }) => ({ amount }) })
   */
  implement<Type extends ContractType<unknown>>(
    type: Type,
    simulation: After<Type, InterfaceSimulation<Type, T>>,
  ): Simulated<T>;
}

type Loose = Readonly<Record<string, ((...values: unknown[]) => never) | undefined>>;

function exercising(scope: ChoiceScope, payload: unknown, argument: unknown): Exercising<unknown, unknown> {
  return {
    contractId: scope.contractId as ContractId<unknown>,
    payload,
    argument,
    run(command) {
      const result = scope.run(command);
      const reader = resultReaderOf(Object.values(command)[0] as object);
      return (reader ? reader.decode(result) : result) as never;
    },
    fetch: (type, contractId) => type.fromEvent(scope.fetch(contractId, type.templateId))!,
    fail: (message) => scope.fail(message),
  };
}

function typeRules(type: object, template: Codec<unknown>, simulation: object): TypeRules {
  const { choices = {}, controllers = {} } = simulation as { choices?: Loose; controllers?: Loose };
  const rules: Record<string, ChoiceRules> = {};
  for (const [name, effect] of Object.entries(choices)) {
    const stub = type[name as never] as InterfaceChoice<unknown, unknown, unknown> | undefined;
    if (!stub?.choiceName) throw new TypeError(`${(type as ContractType<unknown>).templateId} has no choice ${name}`);
    if (!effect) continue;
    const controllersOf = controllers[name];
    rules[name] = {
      consuming: stub.consuming,
      controllers:
        controllersOf &&
        ((payload, argument) => controllersOf(template.decode(payload), stub.argument.decode(argument))),
      run: (payload, argument, scope) =>
        stub.result.encode(effect(exercising(scope, template.decode(payload), stub.argument.decode(argument)))),
    };
  }
  const { templateIdWithPackageId } = type as { templateIdWithPackageId?: string };
  return { idWithPackageId: templateIdWithPackageId, generated: type, choices: rules };
}

function simulated<T>(template: Codec<unknown> & ContractType<unknown>, rules: TemplateRules): Simulated<T> {
  return {
    templateId: template.templateId,
    rules,
    implement(type, simulation) {
      if (hasInstance(template, type.templateId, type) === false)
        throw new TypeError(`The model has no instance of ${type.templateId} for ${template.templateId}`);
      const { view } = type as unknown as { view: Codec<unknown> };
      const instance: InterfaceRules = {
        ...typeRules(type, template, simulation),
        view: (payload) =>
          view.encode((simulation as InterfaceSimulation<unknown, T>).view(template.decode(payload) as T)),
      };
      return simulated(template, { ...rules, interfaces: { ...rules.interfaces, [type.templateId]: instance } });
    },
  };
}

type PayloadOf<Type> = Type extends { decode(json: unknown): infer T } ? T : never;

/**
 * Tells the test ledger what a template's Daml would do.
 * @example
 * simulate(Iou, {
 *   signatories: ({ issuer }) => [issuer],
 *   choices: { Transfer: ({ payload, argument, run }) => run(Iou.create({ ...payload, owner: argument.newOwner })) },
 * })
 */
export function simulate<Type extends ContractType<unknown> & { decode(json: unknown): unknown }>(
  type: Type,
  simulation: Given<TemplateSimulation<Type, PayloadOf<Type>>>,
): Simulated<PayloadOf<Type>> {
  const template = type as unknown as Codec<unknown> & ContractType<unknown> & { key: Codec<unknown> };
  const onPayload = (name: string): ((payload: unknown) => never) | undefined => {
    const rule = (simulation as Loose)[name];
    return rule && ((payload) => rule(template.decode(payload)));
  };
  const keyOf = onPayload("key");
  return simulated(template, {
    ...typeRules(type, template, simulation),
    signatories: onPayload("signatories"),
    observers: onPayload("observers"),
    ensure: onPayload("ensure"),
    key: keyOf && ((payload) => template.key.encode(keyOf(payload))),
    keyIdentity: (key) => identityOf(template.key.decode(key), template.key),
  });
}
