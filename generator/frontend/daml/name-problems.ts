// Explains a type name that does not resolve.
import { error, listSome, type Location, nearestName } from "../../diagnostics/diagnostics.js";
import { unmangle } from "../../ir/names.js";
import type { Entity, Problem } from "../exports.js";
import { isScriptData, sdkOrigin } from "../standard/modules.js";
import type { Scope } from "./scope.js";
import type { Name } from "./syntax.js";

export interface NameContext {
  /** The modules that could be imported to get a type, one for each type of that name. */
  readonly findProviders: (typeName: string) => string[];
  /** Whether a module that no missing dependency accounts for may be done without. */
  readonly allowsMissing: boolean;
}

const spell = ({ qualifier, name }: Name): string => (qualifier ? `${qualifier}.${name}` : name);

export function ambiguousName(name: Name, candidates: readonly Entity[], at: Location): Problem {
  const homes = candidates.map(({ origin }) =>
    origin.package === sdkOrigin ? "the standard library" : `${unmangle(origin.module)} (${origin.package})`,
  );
  const message = `${spell(name)} is ambiguous: it is defined in ${homes.join(" and in ")}`;
  return {
    tolerable: false,
    diagnostic: error("AMBIGUOUS_NAME", message, at, "Qualify it, or hide one in its import."),
  };
}

function suggestion(name: Name, scope: Scope, { findProviders }: NameContext): string | undefined {
  // A qualifier that is in use says which module was meant, and another module's type would be the wrong one.
  const providers = name.qualifier && scope.hasQualifier(name.qualifier) ? [] : findProviders(name.name);
  const provider =
    providers.length === 1 ? providers[0] : providers.find((module) => module === `DA.${name.qualifier}`);
  if (provider && name.qualifier) return `Add \`import qualified ${provider} as ${name.qualifier}\`.`;
  if (provider) return `Add \`import ${provider} (${name.name})\`.`;
  if (providers.length > 1)
    return `${listSome(providers)} each have a type of this name. Import the one that you mean.`;
  const nearest = nearestName(name.name, scope.namesUnder(name.qualifier));
  return nearest && `Did you mean ${spell({ ...name, name: nearest })}?`;
}

export function unknownName(name: Name, scope: Scope, context: NameContext, at: Location): Problem {
  const unread = scope.unreadModuleFor(name);
  const subject = spell(name);
  switch (unread?.kind) {
    // The name is likely right as it stands, so there is nothing to suggest in its place.
    case "missing":
    case "unknown": {
      const { module, sources } = unread;
      const message = `${subject} is not defined, and module ${module} is in neither the source nor any dependency that was found`;
      const hint =
        "Check the import, and that daml.yaml lists the package that has the module. If a script writes the module, run that script.";
      return {
        tolerable: unread.kind === "missing" || context.allowsMissing,
        diagnostic: error("UNKNOWN_MODULE", message, at, hint),
        absence: { type: subject, module, dependencies: sources },
      };
    }
    case "ambiguous": {
      const message = `${subject} may come from ${unread.module}, which is in both ${unread.sources.join(" and ")}`;
      const hint = "Give one of the packages a prefix, with `module-prefixes` in daml.yaml.";
      return { tolerable: false, diagnostic: error("AMBIGUOUS_NAME", message, at, hint) };
    }
    case "included": {
      const message = `${subject} is not defined, and may come from #include ${listSome(unread.sources)}, which is not read`;
      return { tolerable: true, diagnostic: error("UNKNOWN_TYPE", message, at, "Move its declaration into a module.") };
    }
    default: {
      if (unread?.module.startsWith("Daml.") && isScriptData(name.name)) {
        const message = `${subject} comes from ${unread.module}, whose types are not generated`;
        const hint = "This matters only if a contract or your application needs the type that contains it.";
        return { tolerable: true, diagnostic: error("UNKNOWN_TYPE", message, at, hint) };
      }
      const hint = suggestion(name, scope, context) ?? "Declare it, or import the module that does.";
      return {
        tolerable: unread !== undefined,
        diagnostic: error("UNKNOWN_TYPE", `unknown type ${subject}`, at, hint),
      };
    }
  }
}
