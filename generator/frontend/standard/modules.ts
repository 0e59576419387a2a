// The type names that the modules of the SDK export.
import { unmangle } from "../../ir/names.js";
import {
  type Builtin,
  builtin,
  decimal,
  opaque,
  reference,
  type Type,
  type TypeName,
  variable,
} from "../../ir/types.js";
import { isAtLeast, type LfVersion } from "../../ir/versions.js";
import type { Entity, ModuleExports, PackageExports } from "../exports.js";
import { standardPackagesOf, standardType } from "./packages.js";

/** The origin of every entity of the SDK, so that one which arrives by two routes is not ambiguous. */
export const sdkOrigin = "sdk";

/** Types that no contract can hold, and classes, which constraint synonyms name. */
const unserializable: Readonly<Record<string, string>> = {
  Prelude: `Update Scenario AnyTemplate AnyChoice AnyContractKey TemplateTypeRep TypeRep AnyException AnyView
    InterfaceTypeRep BigNumeric RoundingMode ShowS Symbol Nat Constraint Type Template TemplateKey TemplateOrInterface Choice
    Implements Eq Ord Show Enum Bounded Functor Applicative Action ActionFail Monad MonadFail Semigroup Monoid
    Additive Multiplicative Number Num Signed Divisible Fractional NumericScale IsParties CanAssert CanAbort Serializable`,
  "DA.Action.State": "State ActionState",
  "DA.Action.State.Class": "ActionState",
  "DA.Bifunctor": "Bifunctor",
  "DA.BigNumeric": "BigNumeric RoundingMode",
  "DA.Exception": "Exception AnyException ActionThrow ActionCatch",
  "DA.Fail": "FailureStatus FailureCategory ActionFailWithStatus",
  "DA.Foldable": "Foldable",
  "DA.Internal.Interface.AnyView": "AnyView InterfaceTypeRep",
  "DA.Monoid": "Endo",
  "DA.Next.Map": "MapKey",
  "DA.Numeric": "RoundingMode",
  "DA.Record": "HasField GetField SetField",
  "DA.Stack": "CallStack HasCallStack",
  "DA.Traversable": "Traversable",
  "Daml.Script": "Script Commands Disclosure SubmitError SubmitOptions TransactionTree TreeEvent",
  "Daml.Trigger": "Trigger TriggerA TriggerUpdateA TriggerInitializeA ACS Message Command AnyContractId",
};

/** Modules that export functions only, and so need no entry elsewhere. */
const withoutTypes = `DA.Action DA.Assert DA.ContractKeys DA.Functor DA.List DA.List.BuiltinOrder DA.List.Total DA.Math DA.Maybe
  DA.Maybe.Total DA.Optional DA.Optional.Total DA.Text DA.Tuple`;

const notInEveryRelease = ["Down", "Maybe", "List", "String", "Integer", "Datetime", "Tuple", "Tuple3"];

const words = (text: string): string[] => text.split(/\s+/);

function buildModules(lf: LfVersion, beforeGenMap: boolean): PackageExports {
  const modules = new Map<string, Map<string, Entity>>(words(withoutTypes).map((name) => [name, new Map()]));
  const offer = (moduleNames: string, name: string, type: Type, params: string[] = []): void => {
    const origin = { package: sdkOrigin, module: type.kind === "reference" ? type.module : "", name };
    const entity = { origin, params, type, uncertain: notInEveryRelease.includes(name) };
    for (const module of words(moduleNames)) {
      modules.set(module, (modules.get(module) ?? new Map<string, Entity>()).set(name, entity));
    }
  };

  for (const module of standardPackagesOf(lf).flatMap((pkg) => pkg.modules)) {
    const { name } = module;
    const publicName = name.startsWith("DA.Exception.") ? "DA.Exception" : name.replace(/^(DA\.\w+)\.Types$/, "$1");
    for (const type of module.types) {
      const inPrelude = ["Either", "Ordering", "Archive", "Down"].includes(type.name);
      const homes = `${name} ${publicName}${inPrelude ? " Prelude" : ""}${type.name === "Either" ? " DA.Either" : ""}`;
      offer(homes, unmangle(type.name), reference(standardType(lf, name, type.name)));
    }
  }

  const builtins: [string, Builtin[]][] = [
    ["Prelude GHC.Types", ["Bool", "Int", "Text", "Numeric"]],
    ["Prelude DA.Internal.LF", ["Party", "Date", "Time", "ContractId"]],
    ["Prelude DA.Internal.Prelude", ["Optional"]],
    ["DA.TextMap DA.Internal.LF", ["TextMap"]],
    ["DA.Map DA.Internal.LF", ["Map"]],
  ];
  for (const [homes, names] of builtins) for (const name of names) offer(homes, name, builtin(name));
  offer("DA.Text", "Text", builtin("Text"));
  offer("Prelude GHC.Types", "Decimal", decimal);

  const [a, b, c] = ["a", "b", "c"].map(variable);
  const compatible = "Prelude DA.Internal.Compatible";
  offer(compatible, "Maybe", builtin("Optional"));
  offer(compatible, "List", builtin("List"));
  offer(compatible, "String", builtin("Text"));
  offer(compatible, "Integer", builtin("Int"));
  offer(compatible, "Datetime", builtin("Time"));
  offer(compatible, "Tuple", standardType(lf, "DA.Types", "Tuple2", [a, b]), ["a", "b"]);
  offer(compatible, "Tuple3", standardType(lf, "DA.Types", "Tuple3", [a, b, c]), ["a", "b", "c"]);
  for (const name of ["BytesHex", "PublicKeyHex", "SignatureHex"]) offer("DA.Crypto.Text", name, builtin("Text"));
  // Before GenMap, what DA.Map and DA.Set held were other types than those above.
  if (beforeGenMap) for (const name of ["DA.Map", "DA.Set"]) modules.delete(name);

  const exported = new Map<string, ModuleExports>();
  for (const name of new Set([...modules.keys(), ...Object.keys(unserializable)])) {
    const entities = modules.get(name) ?? new Map<string, Entity>();
    for (const other of unserializable[name] ? words(unserializable[name]) : []) {
      // The lists span all SDK releases, so the release in use may lack the name.
      entities.set(other, {
        origin: { package: sdkOrigin, module: "", name: other },
        params: [],
        type: opaque,
        uncertain: true,
      });
    }
    const isListedInPart = /^(Daml\.|GHC\.|DA\.Internal\.)/.test(name);
    exported.set(name, { entities, unread: isListedInPart ? { module: name, kind: "sdk", sources: [] } : undefined });
  }
  return exported;
}

const cache = new Map<LfVersion, PackageExports>();

/** The modules that any package may import, by name. */
export function sdkModules(lf: LfVersion): PackageExports {
  if (!cache.has(lf)) cache.set(lf, buildModules(lf, !isAtLeast(lf, "1.11")));
  return cache.get(lf)!;
}

/** Whether a module that nothing else provides is likely to come with the SDK. */
export const isSdkModuleName = (name: string): boolean =>
  /^(DA\.(Internal|Experimental|Generics|Upgrade|ExternalCall)|GHC|Daml\.(Script|Trigger)|Control\.Exception\.Base|Data\.String)(\.|$)/.test(
    name,
  );

/** The serializable types of Daml Script and triggers. A type that holds one is a loss, so they are not listed above. */
export const isScriptData = (name: string): boolean =>
  ["CommandId", "ParticipantName", "PartyDetails", "PartyIdHint", "User", "UserId", "UserRight"].includes(name);

/** The Prelude's classes are too many to list, and most are named for the one function that they have. */
export const isLikelyPreludeClass = (name: string): boolean => /^Has[A-Z]/.test(name);

/** What a name means that a compiled package re-exports from the standard library. */
export function sdkEntity(lf: LfVersion, { module, name }: TypeName): Entity {
  const modules = sdkModules(lf);
  const known = modules.get(module)?.entities.get(name) ?? modules.get("Prelude")!.entities.get(name);
  return known ?? { origin: { package: sdkOrigin, module: "", name }, params: [], type: opaque, uncertain: true };
}
