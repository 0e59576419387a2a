// The sandbox of `codegen sandbox` and of the Vite plugin: a server that outlasts its ledgers.
import { openArchive } from "../lf/archive.js";
import { participantId } from "../sandbox/accounts/accounts.js";
import { listen } from "../sandbox/http/listen.js";
import { isWorthTelling } from "../sandbox/refusal-log.js";
import type { SandboxOptions } from "../sandbox/sandbox.js";
import { NodeSlot } from "../sandbox/slot.js";
import { watchDars } from "./dar-watch.js";
import { findDars } from "./dars.js";
import { SourceFiles } from "./source-files.js";
import { openDars, startNode } from "./start-node.js";

export interface ServeOptions extends Omit<SandboxOptions, "dars"> {
  /** DARs or projects. An empty list is the config's input, or else the current folder. Without it there is no DAR. */
  readonly input: readonly string[] | undefined;
  readonly cwd?: string | undefined;
  readonly port: number;
  readonly watch?: boolean | undefined;
}

export interface Loaded {
  readonly url: string;
  readonly isFirst: boolean;
  /** Those that the script allocated. */
  readonly parties: readonly string[];
}

export interface ServeListener {
  /** The sandbox takes commands, on a new ledger. */
  onLoad(loaded: Loaded): void;
  /** A watch could not load the DARs. It keeps the ledger that it has, and goes on. */
  onError(thrown: unknown): void;
  /** Daml or a check of rights refused a command. The text has more than the wire carries. */
  onRefusal(explanation: string): void;
}

export interface ServedSandbox {
  readonly url: string;
  close(): Promise<void>;
}

export async function serveSandbox(options: ServeOptions, listener: ServeListener): Promise<ServedSandbox> {
  const { input, cwd } = options;
  const slot = new NodeSlot();
  const { url, close } = await listen(slot, options.port);

  const load = async (): Promise<void> => {
    const dars = input ? await findDars(input, { cwd }) : [];
    const archives = await openDars(dars, openArchive);
    const files = new SourceFiles(archives.map((archive, index) => ({ archive, project: dars[index].project })));
    const node = startNode(archives, options, files.forTerminal);
    node.refusals.followers.add((refusal) => {
      if (isWorthTelling(refusal)) listener.onRefusal(node.refusals.explain(refusal));
    });
    const isFirst = !slot.isFilled;
    slot.replace(node);
    listener.onLoad({ url, isFirst, parties: [...node.state.parties].filter((party) => party !== participantId) });
  };

  try {
    const watcher = options.watch && input ? await watchDars(input, cwd, load, listener.onError) : await load();
    return { url, close: () => Promise.all([watcher?.close(), close()]).then(() => {}) };
  } catch (thrown) {
    await close();
    throw thrown;
  }
}
