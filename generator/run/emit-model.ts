import { collect, type Outcome } from "../diagnostics/outcome.js";
import { emit, type EmitHooks } from "../emit/emit.js";
import type { EmitOptions, Files } from "../emit/options.js";
import type { Model } from "../ir/model.js";
import { loadRuntime } from "./assets.js";
import type { RunContext } from "./context.js";
import type { Templates } from "./templates.js";

/** Hands a model to the emitters, with the run's settings and what the session has kept. */
export function emitModel(model: Model, templates: Templates, context: RunContext): Outcome<Files> {
  const { settings, session, workspace } = context;
  const { scope, name, layout, module, jsonSchema, plain, dropIn } = settings;
  const options: EmitOptions = {
    scope,
    name,
    layout,
    module,
    jsonSchema,
    plain,
    dropIn,
    outputFolder: workspace.realPath(settings.output),
    templates: session.remember(
      "templates",
      Object.values(templates).map(({ text }) => text),
      () => templates,
    ),
  };
  const runtime = session.remember("runtime", [], loadRuntime);
  const hooks: EmitHooks = {
    remember: (key, inputs, compute) => session.keep(key, inputs, compute),
    onPackage: (done, total) => context.onProgress?.({ stage: "generating", done, total }),
  };
  return collect((diagnostics) => emit(model, runtime, options, hooks, diagnostics));
}
