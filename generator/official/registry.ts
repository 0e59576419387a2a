// `@daml/ledger` finds an event's template in the registry of `@daml/types`, and gives the payload {} if it is not there.
// Each copy of that package has its own registry, and `@daml/ledger` may have another copy than we have.
import * as damlTypes from "@daml/types";

type Register = (template: damlTypes.Template<object>, specifiers: string[]) => void;

declare const require: { cache?: Record<string, { exports?: unknown } | undefined> } | undefined;

const templates: Parameters<Register>[] = [];

/** How many of the templates each copy has. */
const registries = new Map<Register, number>([[damlTypes.registerTemplate, 0]]);

/** `registerTemplate` logs each template, and warns when a second version shares the package's name. */
function fillRegistries(): void {
  const { debug, warn } = console;
  console.debug = console.warn = () => {};
  try {
    for (const [register, count] of registries) {
      for (const entry of templates.slice(count)) register(...entry);
      registries.set(register, templates.length);
    }
  } finally {
    Object.assign(console, { debug, warn });
  }
}

/** Gives our templates to every copy that is loaded. Node and Jest list their modules by path, and webpack 4 by number. */
export function shareTemplates(): void {
  const modules = (typeof require === "undefined" ? undefined : require.cache) ?? {};
  const known = registries.size;
  for (const path of Object.keys(modules).filter((id) => /^\d+$|types[\\/]index\.js$/.test(id))) {
    const copy = Object(modules[path]?.exports) as Partial<typeof damlTypes>;
    if ("assembleTemplate" in copy && copy.registerTemplate && !registries.has(copy.registerTemplate))
      registries.set(copy.registerTemplate, 0);
  }
  if (registries.size > known) fillRegistries();
}

export function registerTemplate(companion: object, specifiers: string[]): void {
  // By then the application has loaded the rest of its imports.
  if (templates.length === 0) void Promise.resolve().then(shareTemplates);
  templates.push([companion as damlTypes.Template<object>, specifiers]);
  fillRegistries();
}
