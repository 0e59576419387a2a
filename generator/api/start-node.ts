// Makes a sandbox's node and seeds it. It needs nothing of Node.js.
import type { Simulated } from "../runtime/memory/simulation.js";
import { withSecret } from "../sandbox/accounts/caller.js";
import { sandboxBehaviour } from "../sandbox/engine/behaviour.js";
import { SandboxNode } from "../sandbox/node.js";
import { pingRules } from "../sandbox/ping.js";
import type { SandboxOptions } from "../sandbox/sandbox.js";
import { type Dar, initialize, loadDars } from "../sandbox/seeding.js";
import { findVettingFault } from "./vetting.js";

export function startNode(
  dars: readonly Dar[],
  { init, templates = [], secret }: Omit<SandboxOptions, "dars">,
): SandboxNode {
  if (secret === "") throw new TypeError("The secret is empty. Leave it out for a sandbox that reads no tokens.");
  if (!Array.isArray(templates) || !templates.every((one) => one?.rules))
    throw new TypeError("`templates` must be an array of what `simulate` gives.");
  const authenticate = secret === undefined ? undefined : withSecret(secret);
  const node = new SandboxNode({
    findVettingFault,
    authenticate,
    behaviourOf: (store) => sandboxBehaviour({ store, templates: [pingRules(), ...(templates as Simulated[])] }),
  });
  loadDars(node, dars);
  if (init !== undefined) initialize(node, init);
  return node;
}
