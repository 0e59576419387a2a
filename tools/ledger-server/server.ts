// The runtime's ledger in memory, served on loopback, with faults to order.
import { appendFileSync } from "node:fs";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import { buffer } from "node:stream/consumers";
import { type WebSocket, WebSocketServer } from "ws";
import type { Submission } from "../../dist/runtime/memory/behaviour.js";
import { routesOf, type Stream, streamsOf } from "../../dist/runtime/memory/node.js";
import { Participant } from "../../dist/runtime/memory/participant.js";
import type { StoredTransaction } from "../../dist/runtime/memory/records.js";
import { Rejection } from "../../dist/runtime/memory/rejection.js";
import { rulesBehaviour } from "../../dist/runtime/memory/rules-behaviour.js";
import { LedgerState } from "../../dist/runtime/memory/state.js";
import { Accounts, unauthenticated } from "./accounts.js";
import { checkRights, checkTypes, type RequestBody, type ServedTemplates, settleUser } from "./checks.js";
import { listen, type Listening } from "./listen.js";
import { packageRoutes, type StoredPackage } from "./package-routes.js";
import { reassign } from "./reassignment-route.js";
import { type ServerRoute, setUpRoutes } from "./set-up-routes.js";
import { signingRoutes } from "./signing-routes.js";

export interface ServerOptions {
  /** False for a node before Canton 3.5. */
  readonly hasPages?: boolean;
  /** Only these tokens are valid, and each may do anything. */
  readonly tokens?: readonly string[];
  /** Tokens are signed with this, and name a user whose rights are checked. */
  readonly secret?: string;
  /** Parties must be allocated before they are used. */
  readonly checksParties?: boolean;
  readonly synchronizers?: readonly string[];
}

type Send = (frame: object) => void;

/** Stands in for one request. It is given the usual handler, and the response or the socket. */
export type Fault = (usual: (send?: Send) => unknown, connection: never) => unknown;

/** Conformance sets the variable, to see every message that the tests cause. */
function log(entry: object): void {
  if (process.env.LEDGER_TRAFFIC) appendFileSync(process.env.LEDGER_TRAFFIC, `${JSON.stringify(entry)}\n`);
}

/** As on Canton, the header is split without trimming. */
const socketToken = ({ headers }: IncomingMessage): string | undefined =>
  /(?:^|,)jwt\.token\.([^,]*)/.exec(headers["sec-websocket-protocol"] ?? "")?.[1];

export class LedgerServer {
  url = "";
  readonly state: LedgerState;
  readonly participant: Participant;
  readonly accounts = new Accounts();
  /** What was uploaded, by id. The templates are served whether or not their package is here. */
  readonly packages = new Map<string, StoredPackage>();
  /** Each request, and each stream's first frame under `ws:` and its route. */
  readonly requests: { route: string; body: unknown; token?: string }[] = [];
  readonly sockets = new Set<WebSocket>();
  readonly routes: Record<string, ServerRoute>;
  private readonly streams: Record<string, Stream>;
  private readonly faults: Record<string, Fault[]> = {};
  private listening?: Listening;

  constructor(
    private readonly templates: ServedTemplates,
    private readonly options: ServerOptions = {},
  ) {
    this.state = new LedgerState({ synchronizers: options.synchronizers });
    this.participant = new Participant(this.state, rulesBehaviour(Object.entries(templates)), {
      accept: ({ nodes }) => {
        if (options.checksParties) this.accounts.checkKnown([...new Set(nodes.flatMap(({ witnesses }) => witnesses))]);
      },
    });
    this.streams = streamsOf(this.participant);
    this.routes = {
      ...setUpRoutes(this.accounts, this.state.synchronizers),
      ...packageRoutes(this.accounts, this.packages, this.state.synchronizers),
      ...signingRoutes(this.accounts, this.participant, templates),
      "commands/submit-and-wait-for-reassignment": (body) => reassign(this.participant, body),
    };
    for (const [name, route] of Object.entries(routesOf(this.participant)))
      this.routes[name] = (body, { query }) => route(body, query);
    if (options.hasPages === false) delete this.routes["state/active-contracts-page"];
  }

  /** After `close`, starting on the same port is a restart. */
  async start(port?: number): Promise<this> {
    const server = createServer(async (request, response) => this.answer(request, await buffer(request), response));
    new WebSocketServer({
      server,
      handleProtocols: (offered) => offered.has("daml.ws.auth") && "daml.ws.auth",
      verifyClient: ({ req }, decide) => {
        try {
          this.authenticate(socketToken(req));
        } catch (thrown) {
          return decide(false, (thrown as Rejection).status);
        }
        return decide(true);
      },
    }).on("connection", (socket, request) => this.serve(socket, request));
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

  /** Commits with no request, as another client would. */
  commit(submission: Omit<Submission, "commandId">): StoredTransaction {
    return this.participant.submit({ commandId: `seed-${this.state.end}`, ...submission });
  }

  private authenticate(token?: string): string | undefined {
    const { tokens, secret } = this.options;
    if (tokens && !tokens.includes(token!)) throw unauthenticated();
    return secret && this.accounts.authenticate(token, secret);
  }

  /** Notes and checks a request, and gives its user. */
  private admit(route: string, body: RequestBody | undefined, token?: string): string | undefined {
    this.requests.push({ route, body: structuredClone(body), token });
    // Canton tells anyone its version.
    if (route === "version") return undefined;
    const userId = this.authenticate(token);
    if (!body) return userId;
    settleUser(route, body, userId);
    if (userId) checkRights(this.accounts, userId, body);
    checkTypes(this.templates, body);
    this.accounts.checkNotExternal(body.commands?.actAs ?? []);
    return userId;
  }

  private handle(route: string, usual: (send?: Send) => unknown, connection: object): unknown {
    const fault = this.faults[route]?.shift();
    return fault ? fault(usual, connection as never) : usual();
  }

  private find(method: string, route: string): [ServerRoute, string[]] | undefined {
    for (const [key, handler] of Object.entries(this.routes)) {
      const match = new RegExp(`^${key.replaceAll("*", "([^/]+)")}$`).exec(
        /^[A-Z]/.test(key) ? `${method} ${route}` : route,
      );
      if (match) return [handler, match.slice(1).map(decodeURIComponent)];
    }
    return undefined;
  }

  private async answer(request: IncomingMessage, bytes: Buffer, response: ServerResponse): Promise<void> {
    const { pathname: path, searchParams: query } = new URL(request.url!, this.url);
    const route = path.replace("/v2/", "");
    const [handler, steps = []] = this.find(request.method!, route) ?? [];
    if (!handler) return void response.writeHead(404).end("Not found");
    const isJson = request.headers["content-type"]?.includes("json");
    const body = isJson && bytes.length > 0 ? JSON.parse(String(bytes)) : undefined;
    let status = 200;
    let answer: unknown;
    try {
      const userId = this.admit(route, body, request.headers.authorization?.replace("Bearer ", ""));
      answer = await this.handle(route, () => handler(body as never, { query, steps, userId, bytes }), response);
    } catch (thrown) {
      if (!(thrown instanceof Rejection)) throw thrown;
      [status, answer] = [thrown.status, thrown.body];
    }
    const isAnswered = response.writableEnded || response.destroyed;
    log({
      method: request.method!.toLowerCase(),
      path,
      query: [...query.keys()],
      request: body,
      status,
      response: isAnswered ? undefined : answer,
    });
    if (!isAnswered) response.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify(answer));
  }

  private serve(socket: WebSocket, request: IncomingMessage): void {
    const path = request.url!;
    const route = path.replace("/v2/", "");
    const send: Send = (frame) => (log({ method: "ws", path, response: frame }), socket.send(JSON.stringify(frame)));
    this.sockets.add(socket.on("close", () => this.sockets.delete(socket)));
    socket.once("message", (data) => {
      const body = JSON.parse(String(data));
      log({ method: "ws", path, request: body });
      const usual = (sender = send): void => {
        const stop = this.streams[route](body as never, sender);
        if (stop) socket.on("close", stop);
        else socket.close(1000);
      };
      try {
        this.admit(`ws:${route}`, body, socketToken(request));
        this.handle(`ws:${route}`, usual, { socket, send });
      } catch (thrown) {
        if (!(thrown instanceof Rejection)) throw thrown;
        send(thrown.body);
        socket.close(1000);
      }
    });
  }
}
