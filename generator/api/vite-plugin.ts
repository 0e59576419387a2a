// The Vite plugin. It declares the little of Vite that it uses, so Vite is no dependency.
import { join } from "node:path";
import { describeThrown, formatDiagnostics } from "../diagnostics/format.js";
import { canonicalPath } from "../project/disk.js";
import { CodegenError } from "../diagnostics/codegen-error.js";
import { generate } from "./generate.js";
import type { Options } from "./options.js";
import type { GenerateResult } from "../run/result.js";
import { watch, type Watcher } from "./watch.js";

interface Config {
  readonly root: string;
  readonly command: string;
  readonly logger: { warn(message: string): void; error(message: string): void };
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
  };
  readonly moduleGraph: { onFileChange(file: string): void };
}

export interface DamlPlugin {
  readonly name: string;
  configResolved(config: Config): void;
  buildStart(): Promise<void>;
  configureServer(server: DevServer): Promise<void>;
  closeBundle(): Promise<void>;
}

const name = "daml-ts-codegen";

function overlayFor(thrown: Error, root: string): Overlay {
  const first =
    thrown instanceof CodegenError ? thrown.diagnostics.find(({ severity }) => severity === "error") : undefined;
  const loc = first?.line === undefined ? undefined : { file: first.file, line: first.line, column: first.column ?? 1 };
  return {
    type: "error",
    err: { message: describeThrown(thrown, root), stack: "", plugin: name, id: first?.file, loc },
  };
}

/** Generates before a build. In the dev server it follows the model, reloads the page, and shows errors in the overlay. */
export function daml(options: Options = {}): DamlPlugin {
  let config: Config;
  let watcher: Watcher | undefined;
  const warnOf = ({ warnings }: GenerateResult): void => {
    if (warnings.length > 0) config.logger.warn(formatDiagnostics(warnings, config.root));
  };

  return {
    name,
    configResolved(resolved) {
      config = resolved;
    },

    async buildStart() {
      if (config.command !== "build") return;
      const result = await generate({ cwd: config.root, ...options }).catch((thrown: unknown) => {
        throw Object.assign(new Error(describeThrown(thrown, config.root)), { stack: "" });
      });
      warnOf(result);
      if (result.stale.length > 0) throw new Error(`${result.outputFolder} is out of date. Run codegen.`);
    },

    async configureServer(server) {
      let overlay: Overlay | undefined;
      // A page that loads while the model is broken must see the error too.
      server.ws.on("connection", () => overlay && server.ws.send(overlay));
      const onResult = (result: GenerateResult): void => {
        const changed = [...result.written, ...result.removed].filter((path) => /\.c?js$/.test(path));
        for (const path of changed)
          server.moduleGraph.onFileChange(canonicalPath(join(result.outputFolder, path)).replaceAll("\\", "/"));
        warnOf(result);
        if (watcher) server.ws.send({ type: "full-reload" });
        overlay = undefined;
      };
      const onError = (thrown: Error): void => {
        overlay = overlayFor(thrown, config.root);
        config.logger.error(overlay.err.message);
        server.ws.send(overlay);
      };
      await watcher?.close();
      watcher = await watch({ cwd: config.root, ...options, check: false }, { onResult, onError });
    },

    async closeBundle() {
      await watcher?.close();
    },
  };
}
