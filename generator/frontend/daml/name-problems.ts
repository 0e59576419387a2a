// Explains a type name that does not resolve.
import { error, listSome, type Location, nearestName } from "../../diagnostics/diagnostics.js";
import { unmangle } from "../../ir/names.js";
import type { Entity, Problem } from "../exports.js";
import { sdkOrigin } from "../standard/modules.js";
import type { Scope } from "./scope.js";
import type { Name } from "./syntax.js";

/** Names a module that could be imported to get a type. */
export type FindProvider = (typeName: string) => string | undefined;

export const missingHint = "Build the dependency, check out its submodule, or pass its project as another input.";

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

function suggestion(name: Name, scope: Scope, findProvider: FindProvider): string | undefined {
  const provider = findProvider(name.name);
  if (provider && name.qualifier) return `Add \`import qualified ${provider} as ${name.qualifier}\`.`;
  if (provider) return `Add \`import ${provider} (${name.name})\`.`;
  const nearest = nearestName(name.name, scope.namesUnder(name.qualifier));
  return nearest && `Did you mean ${spell({ ...name, name: nearest })}?`;
}

export function unknownName(name: Name, scope: Scope, findProvider: FindProvider, at: Location): Problem {
  const unread = scope.unreadModuleFor(name);
  const likely = suggestion(name, scope, findProvider);
  const subject = spell(name);
  switch (unread?.kind) {
    case "missing": {
      const message = `${subject} is not defined, and may come from ${unread.module} in the missing ${listSome(unread.sources)}`;
      const hint = `${missingHint} ${likely ?? ""}`.trim();
      return { tolerable: true, diagnostic: error("MISSING_DEPENDENCY", message, at, hint) };
    }
    case "ambiguous": {
      const message = `${subject} may come from ${unread.module}, which is in both ${unread.sources.join(" and ")}`;
      const hint = "Tell the packages apart with `module-prefixes` in daml.yaml.";
      return { tolerable: false, diagnostic: error("AMBIGUOUS_NAME", message, at, hint) };
    }
    case "included": {
      const message = `${subject} is not defined, and may come from #include ${listSome(unread.sources)}, which is not read`;
      return { tolerable: true, diagnostic: error("UNKNOWN_TYPE", message, at, "Move its declaration into a module.") };
    }
    case "unknown": {
      const message = `${subject} is not defined, and the imported module ${unread.module} was not found`;
      const hint = likely ?? "Check the import, and that daml.yaml lists the package that has the module.";
      return { tolerable: false, diagnostic: error("UNKNOWN_MODULE", message, at, hint) };
    }
    default: {
      const hint = likely ?? "Declare it, or import the module that does.";
      return {
        tolerable: unread !== undefined,
        diagnostic: error("UNKNOWN_TYPE", `unknown type ${subject}`, at, hint),
      };
    }
  }
}
