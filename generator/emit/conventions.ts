// How the native output differs from the drop-in, which replaces the output of the official `daml codegen js`.
// The emitters read these conventions, and never test which of the two they are writing.
import type { DataType, Interface, Package, Template } from "../ir/model.js";
import type { Code } from "./code.js";
import type { ModuleContext } from "./context.js";
import type { Group } from "./printer.js";
import type { RuntimeConstant } from "./runtime-constants.js";

export type ContractKind = "template" | "interface";

export interface Conventions {
  /** The folder in the runtime whose index the modules import, with its slash. Empty for the runtime's own index. */
  readonly runtimeLayer: string;
  /** Whether that layer, and what it loads, is written for bundlers that read only ES2019. */
  readonly usesOlderSyntax: boolean;
  /** The settings that this layer reads. */
  readonly runtimeConstants: readonly RuntimeConstant[];

  /** Whether a template id gives its package as `#name`, where both the name and the id are known. */
  refersByName(pkg: Package, contractKind: ContractKind): boolean;
  /** The constants that the package's root exports. */
  packageConstants(pkg: Package): Readonly<Record<string, string | undefined>>;

  /** What builds a template that has a key. */
  readonly keyedTemplate: Code;
  /** The type of a codec that is passed to a generic type's. */
  readonly argumentCodec: Code;
  /** What the codec of a generic variant has, once it is given its arguments, beside the members of any codec. */
  appliedVariantMembers(context: ModuleContext, variant: DataType): Code | undefined;
  declareTemplate(context: ModuleContext, template: Template): Group[];
  declareInterface(context: ModuleContext, definition: Interface): Group[];

  /** What comes between a package's name and a module's path in the imports that a README shows. */
  readonly moduleImportPrefix: string;
  /** Whether the package.json of a Daml package has one. */
  readonly hasExportsMap: boolean;
  /** More subpaths that a package exports for one folder of its tree, each with the file that it leads to. */
  folderExports(folder: string, hasModule: boolean): Readonly<Record<string, string>>;
  /** More entries for the exports map of each Daml package, as they are. */
  readonly otherExports: Readonly<Record<string, string>>;
  /** For every package.json. */
  readonly manifestFields: object;
  /** The packages that the application may bring, with their versions. */
  readonly optionalPeers: Readonly<Record<string, string>>;
  /** Files that go beside each package.json. */
  readonly packageFiles: Readonly<Record<string, string>>;
}
