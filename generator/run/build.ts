// A full run: read, link, emit, write.
import { emit } from "../emit/emit.js";
import type { EmitOptions, Files } from "../emit/options.js";
import { type Diagnostic, listSome, warning } from "../diagnostics/diagnostics.js";
import type { Model } from "../ir/model.js";
import { supportsUpgrades } from "../ir/versions.js";
import { withLock } from "../output/lock.js";
import { type Plan, planOutput } from "../output/plan.js";
import { writeFailure } from "../output/replace-file.js";
import { writeOutput } from "../output/write.js";
import { loadRuntime, loadTemplates } from "./assets.js";
import type { RunContext } from "../load/context.js";
import { tidyDiagnostics } from "../diagnostics/codegen-error.js";
import { link } from "../link/link.js";
import { load, stopOnErrors } from "../load/load.js";
import type { GenerateResult } from "./result.js";

function warnOfMissingIds({ packages }: Model, isOfficial: boolean, diagnostics: Diagnostic[]): void {
  const lacking = packages.filter(
    ({ id, lf, modules }) =>
      !id &&
      (isOfficial || !supportsUpgrades(lf)) &&
      modules.some(({ templates, interfaces }) => templates.length + interfaces.length > 0),
  );
  if (lacking.length === 0) return;
  const consequence = isOfficial
    ? "@daml/ledger finds templates by package id, so this output serves for types only"
    : "a ledger before Daml-LF 1.17 will refuse template ids of the form #name:Module:Entity";
  const message = `source does not give the package id of ${listSome(lacking.map(({ key }) => key))}: ${consequence}`;
  diagnostics.push(
    warning("NO_PACKAGE_ID", message, undefined, `Build the DAR first, or pass --package-id ${lacking[0].key}=ID.`),
  );
}

async function generateFiles(
  context: RunContext,
  official: EmitOptions["official"],
): Promise<{ model: Model; files: Files }> {
  const { settings, session, workspace, diagnostics } = context;
  const isOfficial = official !== undefined;
  const templates = loadTemplates(context);
  const model = link(await load(context, isOfficial), isOfficial);
  warnOfMissingIds(model, isOfficial, diagnostics);

  const scope = settings.scope ?? "daml.js";
  const options: EmitOptions = {
    scope,
    name: settings.name ?? `@${scope}/model`,
    layout: isOfficial ? "packages" : (settings.layout ?? "single"),
    module: isOfficial ? "cjs" : (settings.module ?? "esm"),
    jsonSchema: settings.jsonSchema ?? false,
    official,
    outputFolder: workspace.realPath(settings.output!),
    templates: session.remember(
      "templates",
      Object.values(templates).map(({ text }) => text),
      () => templates,
    ),
  };
  const runtime = session.remember("runtime", [isOfficial], () => loadRuntime(isOfficial));
  const files = emit(
    model,
    runtime,
    options,
    {
      remember: (key, inputs, compute) => session.remember(key, inputs, compute),
      onPackage: (done, total) => context.onProgress?.({ stage: "generating", done, total }),
    },
    diagnostics,
  );
  stopOnErrors(context);
  return { model, files };
}

/** `record` is the text of the output's record as this run left it. */
export async function build(
  context: RunContext,
  official: EmitOptions["official"],
): Promise<{ result: GenerateResult; record?: string }> {
  const { settings, session, diagnostics } = context;
  const outputFolder = settings.output!;
  const { model, files } = await generateFiles(context, official);

  let record: string | undefined;
  const update = (): Plan => {
    const plan = planOutput(
      outputFolder,
      files,
      { cache: session.output, adoptsOfficial: official !== undefined },
      diagnostics,
    );
    stopOnErrors(context);
    if (!settings.check) record = writeOutput(outputFolder, files, plan);
    return plan;
  };
  context.onProgress?.({ stage: "writing", done: 0, total: files.size });
  let plan: Plan;
  try {
    plan = settings.check ? update() : await withLock(outputFolder, update);
  } catch (thrown) {
    throw typeof (thrown as NodeJS.ErrnoException).code === "string" ? writeFailure(outputFolder, thrown) : thrown;
  }
  session.sweep();

  const changed = [...plan.create, ...plan.replace].sort();
  const result = {
    outputFolder,
    packages: model.packages.map(({ key }) => key),
    written: settings.check ? [] : changed,
    removed: settings.check ? [] : plan.remove,
    unchanged: files.size - changed.length,
    stale: settings.check ? [...changed, ...plan.remove].sort() : [],
    warnings: tidyDiagnostics(diagnostics),
  };
  return { result, record };
}
