// The Vite plugin's option `sandbox`.
import { describeThrown, printable } from "../diagnostics/format.js";
import type { SandboxOptions } from "../sandbox/sandbox.js";
import type { Options } from "./options.js";
import type { Watcher } from "./watch.js";

export interface ViteSandboxOptions extends Omit<SandboxOptions, "dars"> {
  /** DARs or projects. The default is the plugin's input, or nothing where `templates` are given. */
  readonly dars?: readonly string[] | undefined;
  /** The default, 0, picks a free one. */
  readonly port?: number | undefined;
}

/** The little of Vite's resolved config that is used here. */
export interface ProxyingConfig {
  readonly root: string;
  readonly server?: { proxy?: Record<string, unknown> | undefined };
  readonly logger: { info?(message: string): void; warn(message: string): void };
}

export interface SandboxEvents {
  onDone(): void;
  onError(thrown: Error): void;
}

/** A restart starts the new server before it closes the old one, whose sandbox would then still hold the port. */
const onFixedPorts = new Map<string, Watcher>();

/** Vite reads its proxies after the plugins have configured the server, so one can still be added. */
export async function startSandboxFor(
  config: ProxyingConfig,
  { dars, port = 0, ...rest }: ViteSandboxOptions,
  options: Options,
  events: SandboxEvents,
): Promise<Watcher> {
  const { serveSandbox } = await import("./serve-sandbox.js");
  const given = dars ?? (rest.templates ? [] : undefined);
  const input = given ? (given.length > 0 ? given : undefined) : [options.input ?? []].flat();
  const key = `${port} ${config.root}`;
  await onFixedPorts.get(key)?.close();
  const serving = serveSandbox(
    { ...rest, input, cwd: options.cwd, port, watch: true },
    {
      onLoad({ url, parties }) {
        config.logger.info?.(printable([`Daml sandbox: ${url}`, ...parties].join("\n  ")));
        events.onDone();
      },
      onError: (thrown) => events.onError(thrown as Error),
      onRefusal: (explanation) => config.logger.warn(printable(`The sandbox refused: ${explanation}`)),
    },
  );
  const sandbox = await serving.catch((thrown) => {
    throw Object.assign(new Error(describeThrown(thrown, config.root)), { stack: "" });
  });
  if (port !== 0) onFixedPorts.set(key, sandbox);
  // The first proxy that matches is used.
  const proxy = { "/v2/": { target: sandbox.url, ws: true, changeOrigin: true } };
  if (config.server) config.server.proxy = { ...proxy, ...config.server.proxy, ...proxy };
  return sandbox;
}
