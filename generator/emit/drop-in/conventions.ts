// The drop-in: the output of `codegen js`, which replaces the official generator's.
import { majorOf, supportsUpgrades } from "../../ir/versions.js";
import { daml, literal } from "../code.js";
import type { Conventions } from "../conventions.js";
import { jsonText } from "../json-text.js";
import type { DropIn } from "../options.js";
import { appliedVariantMembers, declareInterface, declareTemplate } from "./declarations.js";

const tsconfig = jsonText({
  compilerOptions: { target: "es2022", module: "nodenext", strict: true, noEmit: true },
  include: ["lib"],
});

export const dropInConventions = ({ dialect, hasExportsMap }: DropIn): Conventions => ({
  runtimeLayer: "official/",
  usesOlderSyntax: true,
  runtimeConstants: [
    { path: "official/dialect", name: "dialect", value: literal(dialect), doc: "Set by `codegen js --dialect`." },
  ],
  // The official generator of Daml 2 never names an interface by its package's name.
  refersByName: ({ lf }, contractKind) => supportsUpgrades(lf) && !(contractKind === "interface" && majorOf(lf) === 1),
  packageConstants: ({ id, name, lf }) => ({
    packageId: id,
    packageReference: name !== undefined && supportsUpgrades(lf) ? `#${name}` : undefined,
  }),
  keyedTemplate: daml("template"),
  // Its users pass serializers from `@daml/types`.
  argumentCodec: daml("Serializable"),
  appliedVariantMembers,
  declareTemplate,
  declareInterface,
  moduleImportPrefix: "lib/",
  // Node's `import` needs the map to find a folder. Vite and webpack 5 take a path that ends in a slash only without it.
  hasExportsMap,
  // The official output has no exports map, so its users name folders, and files without their extension.
  folderExports: (folder, hasModule) => ({
    [`${folder}/index`]: `${folder}/index`,
    [folder]: `${folder}/index`,
    ...(hasModule && { [`${folder}/module`]: `${folder}/module` }),
  }),
  // Node takes a path that ends in a slash only by a pattern. The second is for `lib/` itself.
  otherExports: { "./lib/*/": "./lib/*/index.js", "./*/": "./*/index.js", "./tsconfig.json": "./tsconfig.json" },
  // No `sideEffects: false`: loading a module registers its templates.
  manifestFields: { private: true },
  optionalPeers: { "@daml/types": ">=2.10.0" },
  packageFiles: { "tsconfig.json": tsconfig },
});
