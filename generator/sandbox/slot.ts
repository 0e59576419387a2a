// The node that a server leads to. A watch puts a new one in its place, and the server stays.
import type { TransportRequest, TransportStreamRequest } from "../runtime/client/transport.js";
import { Rejection } from "./refusals.js";
import type { Answer, Served } from "./http/served.js";
import { answerForPage } from "./live-page.js";
import type { SandboxNode } from "./node.js";

const notReady = new Rejection("SERVICE_NOT_RUNNING", 1, "The sandbox has not loaded its DARs.");
const unavailable: Answer = { ok: false, status: notReady.status, body: notReady.body };

export class NodeSlot implements Served {
  constructor(private node?: SandboxNode) {}

  get isFilled(): boolean {
    return this.node !== undefined;
  }

  /** The streams of the old node end as they do after a restore, so that their readers start anew. */
  replace(node: SandboxNode): void {
    this.node?.state.restore(this.node.state.snapshot());
    this.node = node;
  }

  async request(request: TransportRequest): Promise<Answer> {
    const { node } = this;
    if (!node) return unavailable;
    if (request.method !== "GET" || request.path.startsWith("/v2/")) return node.request(request, { mayWait: true });
    if (request.path === "/livez") return { ok: true, status: 200, body: "" };
    if (request.path === "/readyz") return { ok: true, status: 200, body: "readyz check passed\n" };
    return (await answerForPage(node, request)) ?? node.request(request);
  }

  refuseStream(path: string, token: string | undefined): Answer | undefined {
    return this.node ? this.node.refuseStream(path, token) : unavailable;
  }

  readonly stream = async (request: TransportStreamRequest): Promise<AsyncIterable<unknown>> =>
    this.node!.stream(request);
}
