// The Vite plugin. It declares the little of Vite that it uses, so Vite is no dependency.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { CodegenError } from "../diagnostics/codegen-error.js";
import { CommandError } from "../diagnostics/command-error.js";
import { describeThrown, formatDiagnostics, printable } from "../diagnostics/format.js";
import { canonicalPath } from "../project/disk.js";
import type { GenerateResult } from "../run/result.js";
import { generate } from "./generate.js";
import type { Options } from "./options.js";
import { type ProxyingConfig, startSandboxFor, type ViteSandboxOptions } from "./vite-sandbox.js";
import { watch, type Watcher } from "./watch.js";

export interface DamlPluginOptions extends Options {
  /** Starts a sandbox with the dev server, and proxies /v2 to it. It starts anew whenever a DAR is built again. */
  readonly sandbox?: boolean | ViteSandboxOptions | undefined;
}

interface Config extends ProxyingConfig {
  readonly command: string;
  readonly build?: { readonly watch?: unknown };
  readonly logger: ProxyingConfig["logger"] & { error(message: string): void };
}

interface Overlay {
  readonly type: "error";
  readonly err: {
    message: string;
    stack: string;
    plugin: string;
    id?: string;
    loc?: { file?: string; line: number; column: number };
  };
}

interface DevServer {
  readonly ws: {
    send(payload: Overlay | { type: "full-reload" }): void;
    on(event: "connection", listener: () => void): void;
    close?(): Promise<void> | void;
  };
  readonly moduleGraph: { onFileChange(file: string): void };
}

export interface DamlPlugin {
  readonly name: string;
  config?(): { resolve: { dedupe: string[] } };
  configResolved(config: Config): void;
  buildStart(): Promise<void>;
  configureServer(server: DevServer): Promise<void>;
  closeBundle(): Promise<void>;
  closeWatcher?(): Promise<void>;
}

/** What the bundler passes as `this`. */
interface BuildContext {
  addWatchFile(file: string): void;
}

const name = "daml-ts-codegen";

function overlayFor(thrown: Error, root: string): Overlay {
  const first =
    thrown instanceof CodegenError || thrown instanceof CommandError
      ? thrown.diagnostics.find(({ severity }) => severity === "error")
      : undefined;
  const loc = first?.line === undefined ? undefined : { file: first.file, line: first.line, column: first.column ?? 1 };
  return {
    type: "error",
    err: { message: describeThrown(thrown, root), stack: "", plugin: name, id: first?.file, loc },
  };
}

function warnOf({ warnings }: GenerateResult, { logger, root }: Config): void {
  if (warnings.length > 0) logger.warn(formatDiagnostics(warnings, root));
}

/** Ends a build where generating failed, or where `check` found the output stale. */
function judge(outcome: PromiseSettledResult<GenerateResult>, config: Config): void {
  if (outcome.status === "rejected")
    throw Object.assign(new Error(describeThrown(outcome.reason, config.root)), { stack: "" });
  warnOf(outcome.value, config);
  const { stale, outputFolder } = outcome.value;
  if (stale.length > 0) throw new Error(printable(`${outputFolder} is out of date. Run codegen.`));
}

/** Relative paths start at Vite's root, unless the options say otherwise. */
const inRoot = (options: Options, { root }: Config): Options => ({ ...options, cwd: options.cwd ?? root });

/** Tells the open pages how one job, such as generating, has ended. */
function reporterFor(server: DevServer, config: Config): { onDone(): void; onError(thrown: Error): void } {
  let overlay: Overlay | undefined;
  let isFirst = true;
  // A page that loads while the model is broken must see the error too.
  server.ws.on("connection", () => overlay && server.ws.send(overlay));
  return {
    onDone() {
      if (!isFirst) server.ws.send({ type: "full-reload" });
      [overlay, isFirst] = [undefined, false];
    },
    onError(thrown) {
      [overlay, isFirst] = [overlayFor(thrown, config.root), false];
      config.logger.error(overlay.err.message);
      server.ws.send(overlay);
    },
  };
}

function followInServer(server: DevServer, config: Config, options: Options): Promise<Watcher> {
  const { onDone, onError } = reporterFor(server, config);
  const onResult = (result: GenerateResult): void => {
    const changed = [...result.written, ...result.removed].filter((path) => /\.c?js$/.test(path));
    for (const path of changed)
      server.moduleGraph.onFileChange(canonicalPath(join(result.outputFolder, path)).replaceAll("\\", "/"));
    warnOf(result, config);
    onDone();
  };
  return watch({ ...inRoot(options, config), check: false }, { onResult, onError });
}

interface BuildWatch extends Watcher {
  /** It changes after each run. */
  readonly signalFile: string;
  readonly latest: () => PromiseSettledResult<GenerateResult>;
}

/**
 * For `vite build --watch`. The bundler cannot watch the inputs itself: it would miss a new file, or else watch whole
 * folders and see its own output in them. So it watches one file that stands for them all.
 */
async function followInBuild(config: Config, options: Options): Promise<BuildWatch> {
  const folder = canonicalPath(mkdtempSync(join(tmpdir(), `${name}-`)));
  const signalFile = join(folder, "runs");
  let latest: PromiseSettledResult<GenerateResult>;
  let runs = 0;
  const settle = (outcome: typeof latest): void => {
    latest = outcome;
    writeFileSync(signalFile, String(++runs));
  };
  const watcher = await watch(inRoot(options, config), {
    onResult: (value) => settle({ status: "fulfilled", value }),
    onError: (reason) => settle({ status: "rejected", reason }),
  });
  return {
    signalFile,
    latest: () => latest,
    close: () => watcher.close().finally(() => rmSync(folder, { recursive: true, force: true })),
  };
}

/**
 * Generates before a build. Under `vite build --watch` and in the dev server it follows the model, and in the dev
 * server it reloads the page and shows errors in the overlay.
 *
 * @example
 * export default { plugins: [daml({ input: ["../model"] })] };
 * @example
 * export default { plugins: [daml({ input: ["../model"], sandbox: { init: "Main:setup" } })] };
 */
export function daml({ sandbox, ...options }: DamlPluginOptions = {}): DamlPlugin {
  let config: Config;
  let buildWatch: Promise<BuildWatch> | undefined;
  /** Of a server that does not say when it closes. */
  let untied: Watcher | undefined;

  return {
    name,
    // The output may be linked from outside the app's folder, where React is absent or is another copy.
    config: () => ({ resolve: { dedupe: ["react"] } }),

    configResolved(resolved) {
      config = resolved;
    },

    async buildStart() {
      if (config.command !== "build") return;
      if (!config.build?.watch)
        return judge((await Promise.allSettled([generate(inRoot(options, config))]))[0], config);
      const { signalFile, latest } = await (buildWatch ??= followInBuild(config, options));
      (this as unknown as BuildContext).addWatchFile(signalFile);
      judge(latest(), config);
    },

    // A restart makes the new server before it closes the old one, and `closeBundle` does not say which one closes.
    async configureServer(server) {
      await untied?.close();
      const served = sandbox
        ? await startSandboxFor(
            config,
            sandbox === true ? {} : sandbox,
            inRoot(options, config),
            reporterFor(server, config),
          )
        : undefined;
      const following = await followInServer(server, config, options);
      const watcher = { close: () => following.close().finally(() => served?.close()) };
      const closeSocket = server.ws.close?.bind(server.ws);
      if (closeSocket) server.ws.close = () => watcher.close().then(closeSocket);
      else untied = watcher;
    },

    async closeBundle() {
      await untied?.close();
    },

    async closeWatcher() {
      const closing = buildWatch;
      buildWatch = undefined;
      await (await closing)?.close();
    },
  };
}
