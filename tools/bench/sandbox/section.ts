// The sandbox beside a real Canton on the same DAR, and against itself with a hundred times the contracts.
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { createSandbox, type Sandbox } from "../../../dist/sandbox.js";
import { listenOnLoopback } from "../../../dist/sandbox/http/listen.js";
import { Skip } from "../../corpus.js";
import { withOptions } from "../../sections.js";
import { bin } from "../../support/processes.js";
import { type Cost, inTurns, type Time } from "../measure.js";
import { beats, costs, grows, type Row } from "../rows.js";
import { NodeProcess } from "./node-process.js";
import { type Post, Workload } from "./workload.js";

const options = {
  canton: { type: "string", description: "A command that runs an empty Canton in the foreground, with no tokens." },
  "canton-url": { type: "string", description: "Where that Canton will serve its JSON Ledger API." },
} as const;

const [warmingCommands, timedCommands] = [100, 300];
const patienceMilliseconds = 600_000;

interface Figures {
  readonly start: Cost;
  /** The time of one command, and the peak memory after all of them. */
  readonly command: Cost;
  readonly cpu: Time;
}

/** A node refuses things for a while after its API is up. */
async function untilAccepted<T>(node: NodeProcess, attempt: () => Promise<T>): Promise<T> {
  for (;;) {
    try {
      return await attempt();
    } catch (thrown) {
      const waited = performance.now() - node.startedAt;
      if (node.hasEnded || waited > patienceMilliseconds) throw thrown;
      // This adds a hundredth at most, and takes little from a node that needs the processor.
      await sleep(Math.max(5, waited / 100));
    }
  }
}

/** Without `upload`, the command has been given the DAR. */
async function measure(command: string, url: string, upload?: Uint8Array): Promise<Figures> {
  const node = new NodeProcess(command, url);
  try {
    const post: Post = (route, body) => node.post(route, body);
    const { partyDetails } = await untilAccepted(node, () =>
      post<{ partyDetails: { party: string } }>("parties", { partyIdHint: "bench" }),
    );
    if (upload) await untilAccepted(node, () => post("dars", upload));
    const workload = new Workload(post, partyDetails.party);
    await untilAccepted(node, () => workload.create());
    const start = { milliseconds: performance.now() - node.startedAt, bytes: node.peakBytes };
    await workload.run(warmingCommands);
    const cpuBefore = node.cpuMilliseconds;
    const milliseconds = await workload.run(timedCommands);
    const cpu = { milliseconds: (node.cpuMilliseconds - cpuBefore) / timedCommands };
    return { start, command: { milliseconds, bytes: node.peakBytes }, cpu };
  } finally {
    await node.stop();
  }
}

/** It gives the port back at once, so it also shows that no other node answers there. */
async function freePort(port = 0): Promise<string> {
  const { url, close } = await listenOnLoopback(createServer(), port);
  await close();
  return url;
}

async function* besideCanton(dar: string, canton: string, cantonUrl: string): AsyncGenerator<Row> {
  const url = await freePort();
  await freePort(Number(new URL(cantonUrl).port));
  const words = [process.execPath, bin, "sandbox", dar, "--port", new URL(url).port];
  const both = [
    await measure(words.map((word) => `'${word.replaceAll("'", "'\\''")}'`).join(" "), url),
    await measure(canton, cantonUrl, readFileSync(dar)),
  ];
  const [start, command] = [both.map((figures) => figures.start), both.map((figures) => figures.command)];
  const cpu = both.map((figures) => figures.cpu);
  yield beats("From the start of `codegen sandbox` to its first accepted command / Canton", "milliseconds", start, 50);
  yield beats("Peak memory by then", "bytes", start, 5);
  yield beats(`A command over HTTP, of ${timedCommands} in sequence`, "milliseconds", command, 100);
  yield costs("The node's CPU time for each of them", "milliseconds", cpu);
  yield costs("Peak memory after them", "bytes", command);
}

async function holding(dar: string, contracts: number): Promise<{ sandbox: Sandbox; workload: Workload }> {
  const sandbox = await createSandbox({ dars: [dar] });
  const post: Post = async (route, body) => {
    const answer = await sandbox.transport.request({ method: "POST", path: `/v2/${route}`, body });
    if (!answer.ok) throw new Error(`${route} was refused: ${JSON.stringify(answer.body)}`);
    return answer.body as never;
  };
  const workload = new Workload(post, sandbox.allocateParty("bench"));
  for (let held = 0; held < contracts; held += 100) await workload.create(100);
  return { sandbox, workload };
}

async function* againstItself(dar: string): AsyncGenerator<Row> {
  const ledgers = [await holding(dar, 100_000), await holding(dar, 1000)];
  const race = (work: (ledger: (typeof ledgers)[number]) => Promise<number>): Promise<Time[]> =>
    inTurns(
      7,
      ledgers.map((ledger) => async () => ({ milliseconds: await work(ledger) })),
    );
  const commands = await race(({ workload }) => workload.run(2000));
  yield grows("A command in process, with 100,000 active contracts / with 1,000", "milliseconds", commands, 2);
  const tests = await race(async ({ sandbox, workload }) => {
    const start = performance.now();
    for (let test = 0; test < 100; test++) {
      const snapshot = sandbox.snapshot();
      await workload.run(10);
      sandbox.restore(snapshot);
    }
    return (performance.now() - start) / 100;
  });
  yield grows("A snapshot, ten commands and a restore, on the same two", "milliseconds", tests, 2);
}

export const sandbox = withOptions(options, async function* (corpus, { canton, "canton-url": cantonUrl }) {
  const dar = corpus.releases("splice-amulet").at(-1)!.path;
  // The processes go first, while this one is still small.
  if (canton && cantonUrl) yield* besideCanton(dar, canton, cantonUrl);
  yield* againstItself(dar);
  if (!canton || !cantonUrl) throw new Skip("pass --canton and --canton-url for the rows beside a real Canton");
});
