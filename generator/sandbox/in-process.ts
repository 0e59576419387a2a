// A node, as the program that holds it sees it.
import type { Transport } from "../runtime/client/transport.js";
import { parseTime } from "../runtime/memory/clock.js";
import type { Snapshot } from "../runtime/memory/journal.js";
import { administrator } from "./accounts/accounts.js";
import { randomHex } from "./bytes.js";
import type { Listening, Served } from "./http/served.js";
import type { SandboxNode } from "./node.js";
import type { Sandbox } from "./sandbox.js";
import { runScriptOn } from "./seeding.js";
import { NodeSlot } from "./slot.js";

/** Neither side may hold on to the other's objects. */
function copyOf(value: unknown): unknown {
  if (ArrayBuffer.isView(value)) return new Uint8Array(value as Uint8Array);
  return value === undefined ? value : JSON.parse(JSON.stringify(value));
}

/** Nothing here waits on a timer, so a test's fake timers hold nothing back. */
function transportOf(node: SandboxNode): Transport {
  const manner = { defaultUserId: administrator };
  return {
    id: `sandbox-${randomHex(12)}`,
    async request(request) {
      const { ok, status, body } = await node.request({ ...request, body: copyOf(request.body) }, manner);
      return { ok, status, body: copyOf(body) };
    },
    stream: async (request) => node.stream({ ...request, body: copyOf(request.body) }, manner),
  };
}

const latestTime = parseTime("9999-12-31T23:59:59.999999Z")!;

/** The client's error holds the ledger's answer as `detail`, and may itself be the cause of another. */
function traceIdOf(error: unknown): unknown {
  const { traceId, detail, cause } = Object(error) as Record<string, unknown>;
  return traceId ?? (detail ? traceIdOf(detail) : typeof cause === "object" && cause ? traceIdOf(cause) : undefined);
}

export function sandboxOf(node: SandboxNode, listen: (served: Served, port: number) => Promise<Listening>): Sandbox {
  const { state, accounts, refusals } = node;
  const servers: Promise<Listening>[] = [];
  return {
    transport: transportOf(node),
    allocateParty(hint) {
      if (typeof hint !== "string") throw new TypeError('allocateParty takes a hint, such as "alice".');
      return accounts.allocate(hint, state.synchronizers[0]);
    },
    runScript: (name, input) => copyOf(runScriptOn(node, name, copyOf(input))),
    setTime(iso) {
      const time = typeof iso === "string" ? parseTime(iso) : undefined;
      if (time === undefined) throw new TypeError(`setTime takes a text such as "2030-01-01T00:00:00Z", not ${iso}.`);
      state.clock.set(time);
    },
    advanceTime(milliseconds) {
      const isForward = Number.isFinite(milliseconds) && milliseconds >= 0;
      const time = isForward && state.clock.now() + BigInt(Math.round(milliseconds * 1000));
      if (time === false || time > latestTime)
        throw new RangeError(`advanceTime takes 0 or more milliseconds, up to the year 9999, not ${milliseconds}.`);
      state.clock.set(time);
    },
    snapshot: () => state.snapshot() as never,
    restore: (snapshot) => state.restore(snapshot as unknown as Snapshot),
    explain(error) {
      const traceId = traceIdOf(error);
      const refusal = refusals.entries.findLast((entry) => error === undefined || entry.traceId === traceId);
      return refusal && refusals.explain(refusal);
    },
    async listen(port = 0) {
      servers.push(listen(new NodeSlot(node), port));
      return (await servers.at(-1)!).url;
    },
    async close() {
      // One that failed to listen has told its own caller.
      for (const server of await Promise.allSettled(servers.splice(0)))
        if (server.status === "fulfilled") await server.value.close();
    },
  };
}
