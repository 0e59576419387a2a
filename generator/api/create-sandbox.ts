import { unpackDar } from "../lf/unpack.js";
import { sandboxOf } from "../sandbox/in-process.js";
import type { Sandbox, SandboxOptions } from "../sandbox/sandbox.js";
import type * as OnNode from "./sandbox-on-node.js";
import { type Dar, openDars, startNode } from "./start-node.js";

/** In a page, the module fails to load, or a bundler has left it empty. */
async function onNode(otherwise: string): Promise<typeof OnNode> {
  const module = await import("./sandbox-on-node.js").catch((cause) => {
    throw new TypeError(otherwise, { cause });
  });
  if (typeof module.listen !== "function") throw new TypeError(otherwise);
  return module;
}

async function darOf(given: NonNullable<SandboxOptions["dars"]>[number], index: number): Promise<Dar> {
  // `instanceof` fails under jest, which has globals of its own.
  if (typeof (given as ArrayBuffer | undefined)?.byteLength === "number")
    return { path: `dars[${index}]`, bytes: new Uint8Array(given as Uint8Array) };
  const path = typeof given === "string" ? given : (given as URL | undefined)?.href;
  if (typeof path !== "string") throw new TypeError(`dars[${index}] is neither the path of a DAR nor its bytes.`);
  const { readDarFile } = await onNode("A path needs Node.js. In a browser, fetch the DAR and pass its bytes.");
  return { path, bytes: readDarFile(path) };
}

/**
 * A ledger in memory that runs the Daml of its DARs, for development and tests.
 *
 * @example
 * const sandbox = await createSandbox({ dars: ["model/.daml/dist/model-1.0.0.dar"], init: "Main:setup" });
 * const ledger = createLedger({ transport: sandbox.transport, actAs: [sandbox.allocateParty("alice")] });
 */
export async function createSandbox({ dars = [], ...options }: SandboxOptions = {}): Promise<Sandbox> {
  if (!Array.isArray(dars)) throw new TypeError("`dars` must be an array of paths or bytes.");
  // The faster `openArchive` needs Node.js, and waits on timers that a test may have faked.
  const node = startNode(await openDars(await Promise.all(dars.map(darOf)), unpackDar), options);
  return sandboxOf(node, async (served, port) => (await onNode("`listen` needs Node.js.")).listen(served, port));
}
