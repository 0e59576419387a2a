// Makes a sandbox's node and seeds it. It needs nothing of Node.js.
import type { Dalf } from "../lf/dalf.js";
import type { Archive } from "../lf/dar.js";
import type { Simulated } from "../runtime/memory/simulation.js";
import { withSecret } from "../sandbox/accounts/caller.js";
import { sandboxBehaviour } from "../sandbox/engine/behaviour.js";
import { SandboxNode } from "../sandbox/node.js";
import { pingRules } from "../sandbox/ping.js";
import type { SandboxOptions } from "../sandbox/sandbox.js";
import { faultOfDar, initialize, loadDars } from "../sandbox/seeding.js";
import type { FileFinder } from "../script/results/views.js";
import { findVettingFault } from "./vetting.js";

export interface Dar {
  /** What messages call it. */
  readonly path: string;
  readonly bytes: Uint8Array;
}

/** A package that several DARs hold is kept once. */
export async function openDars<Given extends Dar>(
  dars: readonly Given[],
  open: (path: string, bytes: Given["bytes"], known: Map<string, Dalf>) => Archive | Promise<Archive>,
): Promise<Archive[]> {
  const [archives, known] = [[] as Archive[], new Map<string, Dalf>()];
  for (const { path, bytes } of dars) {
    try {
      archives.push(await open(path, bytes, known));
    } catch (thrown) {
      throw faultOfDar(path, thrown);
    }
  }
  return archives;
}

export function startNode(
  archives: readonly Archive[],
  { init, templates = [], secret }: Omit<SandboxOptions, "dars">,
  fileOf?: FileFinder,
): SandboxNode {
  if (secret === "") throw new TypeError("The secret is empty. Leave it out for a sandbox that reads no tokens.");
  if (!Array.isArray(templates) || !templates.every((one) => one?.rules))
    throw new TypeError("`templates` must be an array of what `simulate` gives.");
  const authenticate = secret === undefined ? undefined : withSecret(secret);
  const node = new SandboxNode({
    findVettingFault,
    authenticate,
    fileOf,
    behaviourOf: (store) => sandboxBehaviour({ store, templates: [pingRules(), ...(templates as Simulated[])] }),
  });
  loadDars(node, archives);
  if (init !== undefined) initialize(node, init);
  return node;
}
