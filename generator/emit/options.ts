export type Format = "esm" | "cjs";

/** The Handlebars templates that `--templates` may replace, by file name less `.hbs`. */
export const templateNames = ["header", "package-readme", "model-readme", "upgrade-report"] as const;
export type TemplateName = (typeof templateNames)[number];

export interface TemplateSource {
  readonly file: string;
  readonly text: string;
  /** What Handlebars made of this very text at build time. */
  readonly precompiled?: TemplateSpecification;
}

export interface DropIn {
  /** The wire format of `decoder` and `encode`. */
  readonly dialect: string;
  readonly hasExportsMap: boolean;
}

export interface EmitOptions {
  /** Without its `@`. */
  readonly scope: string;
  /** The npm name of the whole output, in the single layout. */
  readonly name: string;
  readonly layout: "single" | "packages";
  readonly module: Format | "both";
  readonly jsonSchema: boolean;
  /** Values in memory are JSON data. */
  readonly plain: boolean;
  /** Set for the drop-in, which replaces the official generator's output. */
  readonly dropIn?: DropIn;
  /** Declaration maps give their sources relative to this. */
  readonly outputFolder: string;
  readonly templates: Readonly<Record<TemplateName, TemplateSource>>;
}

/** Paths are relative to the output folder, with forward slashes. */
export type Files = Map<string, string>;

/** One set of script and declaration files. */
export interface Target {
  readonly format: Format;
  readonly script: ".js" | ".cjs";
  readonly declaration: ".d.ts" | ".d.cts";
}

export function targetsOf({ module }: EmitOptions): Target[] {
  const plain: Target = { format: module === "cjs" ? "cjs" : "esm", script: ".js", declaration: ".d.ts" };
  return module === "both" ? [plain, { format: "cjs", script: ".cjs", declaration: ".d.cts" }] : [plain];
}
