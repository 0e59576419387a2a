import type { Model, Package } from "../ir/model.js";
import { hasContent } from "../ir/traverse.js";
import type { EmitContext } from "./context.js";
import { render } from "./documents.js";
import type { ContractKind } from "./conventions.js";
import { exportedNames, plainTypes } from "./module-names.js";
import type { EmitOptions } from "./options.js";
import { moduleSubpath, npmName } from "./paths.js";
import { templateIdOf } from "./template-id.js";

/** What the header and the README templates may show of a package. */
export const describePackage = ({ key, name, version, id, lf }: Package): object => ({
  folder: key,
  name: name ?? key,
  version,
  packageId: id,
  lf,
});

/** `alias` is the package's version-free name, if it has one. */
export function packageReadme(pkg: Package, alias: string | undefined, { options, conventions }: EmitContext): string {
  const importPath = options.layout === "single" ? `${options.name}/${alias ?? pkg.key}` : npmName(pkg.key, options);
  const modules = pkg.modules.filter(hasContent).map((module) => {
    const contracts = (contractKind: ContractKind): object[] =>
      module[`${contractKind}s`].map(({ name, choices }) => ({
        name,
        templateId: templateIdOf(pkg, `${module.name}:${name}`, contractKind, conventions),
        choices: choices.map((choice) => choice.name),
      }));
    return {
      name: module.name,
      importPath: `${importPath}/${conventions.moduleImportPrefix}${moduleSubpath(module.name)}`,
      example: module.templates[0]?.name ?? exportedNames(module)[0],
      templates: contracts("template"),
      interfaces: contracts("interface"),
      types: [...plainTypes(module), ...module.synonyms].map(({ name }) => name),
    };
  });
  return render(options.templates["package-readme"], {
    ...describePackage(pkg),
    importPath,
    isNpmPackage: options.layout === "packages",
    modules,
  });
}

export function modelReadme({ packages }: Model, aliases: ReadonlyMap<string, string>, options: EmitOptions): string {
  const rows = packages.map((pkg) => ({
    ...describePackage(pkg),
    importPath: `${options.name}/${aliases.get(pkg.key) ?? pkg.key}`,
  }));
  return render(options.templates["model-readme"], { name: options.name, plain: options.plain, packages: rows });
}
