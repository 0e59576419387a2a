// The shipped sandbox on loopback, with a record of its requests and with faults to order.
import { appendFileSync } from "node:fs";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { WebSocket } from "ws";
import { findVettingFault } from "../../dist/api/vetting.js";
import type { TransportRequest, TransportStreamRequest } from "../../dist/runtime/client/transport.js";
import type { Submission } from "../../dist/runtime/memory/behaviour.js";
import type { Participant } from "../../dist/runtime/memory/participant.js";
import type { StoredTransaction } from "../../dist/runtime/memory/records.js";
import { Rejection } from "../../dist/runtime/memory/rejection.js";
import type { TemplateRules } from "../../dist/runtime/memory/rules.js";
import { rulesBehaviour } from "../../dist/runtime/memory/rules-behaviour.js";
import type { LedgerState } from "../../dist/runtime/memory/state.js";
import { type Authenticate, unauthenticated, withSecret } from "../../dist/sandbox/accounts/caller.js";
import type { Route } from "../../dist/sandbox/routes/route.js";
import { sandboxBehaviour } from "../../dist/sandbox/engine/behaviour.js";
import { answerRequest } from "../../dist/sandbox/http/requests.js";
import type { Answer, Listening } from "../../dist/sandbox/http/served.js";
import { acceptSocket, serveSocket } from "../../dist/sandbox/http/sockets.js";
import { SandboxNode } from "../../dist/sandbox/node.js";
import { listen } from "./listen.js";
import { reassign } from "./reassignment-route.js";

export interface ServerOptions {
  /** It runs the DARs that are uploaded to it, and is as strict as the shipped sandbox. */
  readonly runsDaml?: boolean;
  /** It is that strict with its rules too, so parties must be allocated before they are used. */
  readonly checksParties?: boolean;
  /** False for a node before Canton 3.5. */
  readonly hasPages?: boolean;
  /** Only these tokens are valid, and each may do anything. */
  readonly tokens?: readonly string[];
  /** Tokens are signed with this, and name a user whose rights are checked. */
  readonly secret?: string;
  readonly synchronizers?: readonly string[];
  readonly maxDeduplicationMs?: number;
}

type Send = (frame: unknown) => void;

/** Stands in for one request. It is given the usual handler, and the response or the socket. */
export type Fault = (usual: (send?: Send) => unknown, connection: never) => unknown;

/** Far shorter than Canton's, so that a client that reads only the first page is soon found out. */
const pageSizes = { users: 3, parties: 3, vetting: 1 };

/** Conformance sets the variable, to see every message that the tests cause. */
function log(entry: object): void {
  if (process.env.LEDGER_TRAFFIC) appendFileSync(process.env.LEDGER_TRAFFIC, `${JSON.stringify(entry)}\n`);
}

const routeOf = (path: string): string => path.replace("/v2/", "");

function authenticationOf(options: ServerOptions): Authenticate {
  return (token, accounts) => {
    if (options.tokens && !options.tokens.includes(token!)) throw unauthenticated("The token is not on the list.");
    return options.secret ? withSecret(options.secret)(token, accounts) : undefined;
  };
}

export class LedgerServer {
  url = "";
  readonly node: SandboxNode;
  readonly state: LedgerState;
  readonly participant: Participant;
  readonly routes: Record<string, Route>;
  /** Each request, and each stream's first frame under `ws:` and its route. */
  readonly requests: { route: string; body: unknown; token?: string }[] = [];
  readonly sockets = new Set<WebSocket>();
  private readonly faults: Record<string, Fault[]> = {};
  private readonly responses = new WeakMap<object, ServerResponse>();
  private listening?: Listening;

  /** The rules are by template id, and work on wire JSON. */
  constructor(
    templates: Readonly<Record<string, TemplateRules>>,
    readonly options: ServerOptions = {},
  ) {
    this.node = new SandboxNode({
      ...options,
      findVettingFault,
      pageSizes,
      authenticate: authenticationOf(options),
      isLenient: !options.runsDaml && !options.checksParties,
      behaviourOf: (store) =>
        options.runsDaml ? sandboxBehaviour({ store }) : rulesBehaviour(Object.entries(templates)),
    });
    ({ state: this.state, participant: this.participant, routes: this.routes } = this.node);
    this.routes["POST commands/submit-and-wait-for-reassignment"] = ({ body }) =>
      reassign(this.participant, body as never);
    for (const [key, route] of Object.entries(this.routes)) {
      if (options.hasPages === false && key.endsWith("active-contracts-page")) delete this.routes[key];
      else this.routes[key] = (call) => this.withFault(call.request as TransportRequest, () => route(call));
    }
  }

  /** After `close`, starting on the same port is a restart. */
  async start(port?: number): Promise<this> {
    const server = createServer((request, response) => {
      void answerRequest({ request: (call) => this.answer(call, response) }, request, response);
    });
    server.on("upgrade", (request, connection, head) => {
      connection.on("error", () => connection.destroy());
      acceptSocket(this.node, request, connection, head, (socket) => this.serve(socket, request));
    });
    this.listening = await listen(server, port);
    this.url = this.listening.url;
    return this;
  }

  async close(): Promise<void> {
    this.dropConnections();
    await this.listening?.close();
  }

  /** Each fault takes the place of one request to the route. */
  fail(route: string, ...faults: Fault[]): void {
    (this.faults[route] ??= []).push(...faults);
  }

  dropConnections(): void {
    for (const socket of this.sockets) socket.terminate();
  }

  /** Commits with no request, as another client would. It needs no signature for an external party. */
  commit(submission: Omit<Submission, "commandId">): StoredTransaction {
    const whole = { commandId: `seed-${this.state.end}`, ...submission };
    const draft = this.participant.interpret(whole);
    const outcome = this.participant.sequence(whole, () => draft);
    if (outcome instanceof Rejection) throw outcome;
    return outcome;
  }

  private withFault(request: TransportRequest, usual: () => unknown): unknown {
    const fault = this.faults[routeOf(request.path)]?.shift();
    return fault ? fault(usual, this.responses.get(request) as never) : usual();
  }

  private async answer(request: TransportRequest, response: ServerResponse): Promise<Answer> {
    const { method, path, body, token } = request;
    const entry = { route: routeOf(path), body: structuredClone(body), token };
    this.requests.push(entry);
    this.responses.set(request, response);
    const answer = await this.node.request(request);
    const isAnswered = response.writableEnded || response.destroyed;
    // A path that is not served, and a body of the wrong form, get no answer that the API describes.
    if (answer.ok || (answer.body as { code?: string }).code)
      log({
        method: method.toLowerCase(),
        path,
        query: Object.keys(request.query ?? {}),
        request: body,
        status: answer.status,
        response: isAnswered ? undefined : answer.body,
      });
    return answer;
  }

  private serve(socket: WebSocket, request: IncomingMessage): void {
    this.sockets.add(socket.on("close", () => this.sockets.delete(socket)));
    serveSocket({ stream: async (call) => this.framesFor(call, socket) }, socket, request);
  }

  private async *framesFor(request: TransportStreamRequest, socket: WebSocket): AsyncGenerator<unknown> {
    const { path, body, token, signal } = request;
    const route = `ws:${routeOf(path)}`;
    this.requests.push({ route, body: structuredClone(body), token });
    log({ method: "ws", path, request: body });
    const logged = (frame: unknown): unknown => (log({ method: "ws", path, response: frame }), frame);
    const fault = this.faults[route]?.shift();
    if (!fault) {
      for await (const frame of this.node.stream(request)) yield logged(frame);
      return;
    }
    const send: Send = (frame) => socket.send(JSON.stringify(logged(frame)));
    const usual = async (sender = send): Promise<void> => {
      for await (const frame of this.node.stream(request)) sender(frame);
      socket.close(1000);
    };
    try {
      fault(usual, { socket, send } as never);
    } catch (thrown) {
      if (!(thrown instanceof Rejection)) throw thrown;
      return yield logged(thrown.body);
    }
    // The socket is the fault's from here on.
    await new Promise((resolve) => signal.addEventListener("abort", resolve));
  }
}
