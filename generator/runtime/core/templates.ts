// The builders of templates and interfaces that generated modules call.
import type { Codec, Json } from "./codec.js";
import { withResult, withType } from "./commands.js";
import { checkContractId } from "./contract-ids.js";
import { lazy, record, type RecordDefinition } from "./data.js";
import { DecodeError } from "./errors.js";
import { contractOf, type CreatedEvent, type ExercisedEvent } from "./events.js";
import type { CodecOptions } from "./pass.js";

type LazyCodec = () => Codec<unknown>;

/** Whether the choice of an event belongs to this template or interface. */
type IsOwner = (event: ExercisedEvent) => boolean;

/** The fields that a plain clause names, such as `this.terms.issuer`, `arg.newOwner` or `view.owner`. */
export type PartyFields = readonly string[];

export interface ChoiceDefinition {
  readonly consuming: boolean;
  readonly argument: LazyCodec;
  readonly result: LazyCodec;
  readonly controllers?: PartyFields;
}

export interface ContractDefinition {
  readonly templateId: string;
  readonly packageId?: string;
  /** Of the package. */
  readonly version?: string;
  readonly choices: Readonly<Record<string, ChoiceDefinition>>;
  readonly signatories?: PartyFields;
  readonly observers?: PartyFields;
  /** A template's interfaces, as `package-version:Module:Name`, so that it does not pull them into a bundle. */
  readonly implements?: readonly string[];
  /** `Module:Name` of each template whose instance an interface itself declares. */
  readonly implementedBy?: readonly string[];
}

export interface TemplateDefinition extends ContractDefinition, RecordDefinition {
  readonly key?: LazyCodec;
}

export interface InterfaceDefinition extends ContractDefinition {
  readonly view: LazyCodec;
}

const entityOf = (id: string): string => id.slice(id.indexOf(":"));
const sameId = (_other: unknown, contractId: string): string => contractId;

function createChoice(
  templateId: string,
  choice: string,
  definition: ChoiceDefinition,
  isOwner: IsOwner,
  type: () => object,
  payload?: Codec<unknown>,
  key?: LazyCodec,
): object {
  const argument = lazy(definition.argument);
  const result = lazy(definition.result);
  const body = (target: Record<string, Json>, value: unknown, options?: CodecOptions): object => {
    const fields = { templateId, ...target, choice, choiceArgument: argument().encode(value, options) };
    return withType(withResult(fields, result()), type());
  };

  return {
    choiceName: choice,
    "~owner": type,
    consuming: definition.consuming,
    get argument() {
      return argument();
    },
    get result() {
      return result();
    },
    exercise(contractId: string, value: unknown, options?: CodecOptions): object {
      checkContractId(choice, contractId);
      return { ExerciseCommand: body({ contractId }, value, options) };
    },
    fromEvent: (event: ExercisedEvent, options?: CodecOptions): object | undefined =>
      event.choice === choice && isOwner(event)
        ? {
            contractId: event.contractId,
            argument: argument().decode(event.choiceArgument, options),
            result: result().decode(event.exerciseResult, options),
          }
        : undefined,
    ...(payload && {
      createAndExercise: (fields: unknown, value: unknown, options?: CodecOptions): object => ({
        CreateAndExerciseCommand: body({ createArguments: payload.encode(fields, options) }, value, options),
      }),
    }),
    ...(key && {
      exerciseByKey: (contractKey: unknown, value: unknown, options?: CodecOptions): object => ({
        ExerciseByKeyCommand: body({ contractKey: key().encode(contractKey, options) }, value, options),
      }),
    }),
  };
}

function commonMembers(
  definition: ContractDefinition,
  isOwner: IsOwner,
  type: () => object,
  payload?: Codec<unknown>,
  key?: LazyCodec,
): object {
  const { templateId, packageId, version, choices } = definition;
  const stubs = Object.entries(choices).map(([name, choice]) => [
    name,
    createChoice(templateId, name, choice, isOwner, type, payload, key),
  ]);
  return {
    ...Object.fromEntries(stubs),
    "~definition": definition,
    templateId,
    version,
    ...(packageId && { templateIdWithPackageId: packageId + entityOf(templateId) }),
    toInterface: sameId,
    unsafeFromInterface: sameId,
  };
}

/**
 * For generated code: the codec and the stubs of a template.
 * @hidden
 * @example template({ templateId: "#shop:Shop:Jar", name: "shop:Shop:Jar", fields, convert, choices: {} })
 */
export function template(definition: TemplateDefinition): object {
  const { templateId, packageId } = definition;
  const pinnedId = packageId && packageId + entityOf(templateId);
  const payload = record(definition);
  const key = definition.key && lazy(definition.key);
  // Events carry the id of the version that made them, so any version is known by the package's name.
  const isOurs = (event: CreatedEvent): boolean =>
    event.templateId === templateId ||
    event.templateId === pinnedId ||
    `#${event.packageName}${entityOf(event.templateId)}` === templateId;
  const isOwner: IsOwner = (event) => !event.interfaceId && isOurs(event);

  const stubs: object = {
    ...commonMembers(definition, isOwner, () => stubs, payload, key),
    ...payload,
    create: (fields: unknown, options?: CodecOptions): object => ({
      CreateCommand: withType({ templateId, createArguments: payload.encode(fields, options) }, stubs),
    }),
    fromEvent(event: CreatedEvent, options?: CodecOptions): object | undefined {
      if (!isOurs(event)) return undefined;
      const contract = contractOf(event, payload.decode(event.createArgument, options));
      const hasKey = key && event.contractKey !== undefined && event.contractKey !== null;
      return hasKey ? { ...contract, key: key().decode(event.contractKey, options) } : contract;
    },
  };
  return key ? Object.defineProperty(stubs, "key", { enumerable: true, get: key }) : stubs;
}

/**
 * For generated code: the stubs of an interface.
 * @hidden
 * @example contractInterface({ templateId: "#shop:Shop:Priced", view: () => Price, choices: {} })
 */
export function contractInterface(definition: InterfaceDefinition): object {
  const { templateId, packageId } = definition;
  const entity = entityOf(templateId);
  const view = lazy(definition.view);
  const fail = (message: string): never => {
    throw new DecodeError([{ message, path: ["interfaceViews"] }]);
  };

  // A view names its interface's package by id alone. Without our own id, the module and name must do.
  const isOurs = (id: string): boolean =>
    id === templateId || (packageId ? id === packageId + entity : id[0] !== "#" && entityOf(id) === entity);
  const isOwner: IsOwner = ({ interfaceId }) => !!interfaceId && isOurs(interfaceId);

  const stubs: object = {
    ...commonMembers(definition, isOwner, () => stubs),
    get view() {
      return view();
    },
    fromEvent(event: CreatedEvent, options?: CodecOptions): object | undefined {
      const [found, rival] = event.interfaceViews?.filter(({ interfaceId }) => isOurs(interfaceId)) ?? [];
      if (!found) return undefined;
      if (rival) fail(`several packages define ${entity.slice(1)}; generate with a package id`);
      if (found.viewStatus?.code) fail(`the ledger could not compute the view: ${found.viewStatus.message}`);
      return contractOf(event, view().decode(found.viewValue, options));
    },
  };
  return stubs;
}
