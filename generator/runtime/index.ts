// The codecs of Daml's builtin types, and the builders that generated modules call.
export type { AnyCodec, Codec, DecodeResult, Json, StandardSchema, ValueOf } from "./core/codec.js";
export { List, TextMap } from "./core/collections.js";
export type {
  Command,
  CreateAndExerciseCommand,
  CreateCommand,
  ExerciseByKeyCommand,
  ExerciseCommand,
  ResultOf,
} from "./core/commands.js";
export { emptyRecord, type Enum, enumeration, generic, own, record, variant } from "./core/data.js";
export { DecodeError, EncodeError, formatPath, type Issue, type PathSegment, ValueError } from "./core/errors.js";
export type {
  Contract,
  ContractType,
  CreatedEvent,
  Exercise,
  ExercisedEvent,
  KeyedContract,
  Parties,
  ReadonlyParties,
} from "./core/events.js";
export type { DamlMap } from "./core/hashed-map.js";
export { keyedTemplate } from "./core/keyed-template.js";
export { emptyMap, Map, Set } from "./core/map.js";
export { Optional, OptionalParameter } from "./core/optional.js";
export type { CodecOptions, Dialect } from "./core/pass.js";
export { Bool, ContractId, Decimal, Int, Numeric, Party, Text, Unit } from "./core/scalars.js";
export type {
  Choice,
  ImplementedBy,
  Interface,
  InterfaceChoice,
  KeyedChoice,
  KeyedTemplate,
  Tagged,
  Template,
} from "./core/stubs.js";
export { contractInterface, template } from "./core/templates.js";
export { Date, Time } from "./core/time.js";
export type { Wire } from "./core/wire.js";
