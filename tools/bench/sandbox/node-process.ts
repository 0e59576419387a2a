// A ledger in a process of its own, and what that process costs. It reads /proc, so it needs Linux.
import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { Agent, request } from "node:http";
import { text } from "node:stream/consumers";
import { Skip } from "../../corpus.js";

const millisecondsPerTick = 10;

function readOrNothing(path: string): string {
  try {
    return readFileSync(path, "utf8");
  } catch {
    // A process may end while the others are listed.
    return "";
  }
}

/** The fields after the name, which may itself hold spaces. */
const statOf = (pid: string): number[] =>
  readOrNothing(`/proc/${pid}/stat`).replace(/.*\) /s, "").split(" ").map(Number);

export class NodeProcess {
  readonly startedAt = performance.now();
  private readonly child: ChildProcess;
  // `fetch` alone would take longer than a command of the sandbox.
  private readonly agent = new Agent({ keepAlive: true });

  /** The command must stay in the foreground. */
  constructor(
    command: string,
    private readonly url: string,
  ) {
    if (!existsSync("/proc/self/stat")) throw new Skip("it reads the cost of a process from /proc");
    this.child = spawn(command, { shell: true, detached: true, stdio: ["ignore", "ignore", "inherit"] });
  }

  get hasEnded(): boolean {
    return this.child.exitCode !== null || this.child.signalCode !== null;
  }

  private get processes(): string[] {
    return readdirSync("/proc").filter((pid) => /^\d+$/.test(pid) && statOf(pid)[2] === this.child.pid);
  }

  get cpuMilliseconds(): number {
    return this.processes.map(statOf).reduce((sum, stat) => sum + (stat[11] + stat[12]) * millisecondsPerTick, 0);
  }

  get peakBytes(): number {
    const peakOf = (pid: string): number =>
      Number(/VmHWM:\s*(\d+)/.exec(readOrNothing(`/proc/${pid}/status`))?.[1] ?? 0);
    return this.processes.reduce((sum, pid) => sum + 1024 * peakOf(pid), 0);
  }

  async post<Answer>(route: string, body: object): Promise<Answer> {
    const isUpload = body instanceof Uint8Array;
    const headers = { "content-type": isUpload ? "application/octet-stream" : "application/json" };
    const sent = request(`${this.url}/v2/${route}`, { method: "POST", agent: this.agent, headers });
    const [response] = await once(sent.end(isUpload ? body : JSON.stringify(body)), "response");
    const answer = await text(response);
    if (response.statusCode !== 200) throw new Error(`${route} was refused: ${answer}`);
    return JSON.parse(answer);
  }

  async stop(): Promise<void> {
    this.agent.destroy();
    if (this.hasEnded) return;
    process.kill(-this.child.pid!);
    await once(this.child, "exit");
  }
}
