// What only the operator of a node can do to it.
import { exec } from "node:child_process";
import { setTimeout } from "node:timers/promises";
import { promisify } from "node:util";

export interface Operator {
  /** Lets the node's own deduplication period run out. */
  outwaitPeriod(): Promise<void>;
  /** Stops the node, and starts it with its data. */
  readonly restart?: (() => Promise<unknown>) | undefined;
  /** Prunes as far as the node allows. */
  readonly prune?: (() => Promise<unknown>) | undefined;
}

/** As in Canton's own images. */
export const nodePeriod = 30_000;

/** For a real node, which shell commands restart and prune. */
export function operatorBy(commands: { readonly restart?: string; readonly prune?: string }): Operator {
  const running = (command?: string): Operator["prune"] => (command ? () => promisify(exec)(command) : undefined);
  return {
    outwaitPeriod: () => setTimeout(nodePeriod + 5000),
    restart: running(commands.restart),
    prune: running(commands.prune),
  };
}
