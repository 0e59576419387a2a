// A small JSON Ledger API v2 on loopback, with faults to order. `npm run conformance` checks it against Canton's schemas.
import { once } from "node:events";
import { appendFileSync } from "node:fs";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { WebSocketServer } from "ws";
import { LedgerState, Rejection, synchronizerId } from "./state.js";

const listLimit = 200;
const pageSize = 2000;

/** Conformance sets the variable, to see every message that the tests cause. */
function log(entry) {
  if (process.env.LEDGER_TRAFFIC) appendFileSync(process.env.LEDGER_TRAFFIC, `${JSON.stringify(entry)}\n`);
}

/** Listens on loopback, and stops without waiting for open connections. */
export async function listen(server, port = 0) {
  await once(server.listen(port, "127.0.0.1"), "listening");
  const close = () => new Promise((resolve) => server.close(resolve).closeAllConnections());
  return { url: `http://127.0.0.1:${server.address().port}`, close };
}

export class TestLedger {
  /** Each request and each stream's first frame, as `{ route, body, token }`. */
  requests = [];
  /** By route. Each takes the usual handler and the connection, and stands in for one request. */
  faults = {};
  sockets = new Set();
  followers = new Set();

  constructor(templates, { hasPages = true, tokens } = {}) {
    this.state = new LedgerState(templates);
    this.hasPages = hasPages;
    this.tokens = tokens;
  }

  async start(port) {
    const server = createServer(async (request, response) => this.answer(request, await text(request), response));
    const handleProtocols = (offered) => offered.has("daml.ws.auth") && "daml.ws.auth";
    new WebSocketServer({ server, handleProtocols }).on("connection", (socket, request) => this.serve(socket, request));
    const { url, close } = await listen(server, port);
    return Object.assign(this, { url, close: () => (this.dropConnections(), close()) });
  }

  fail(route, ...faults) {
    (this.faults[route] ??= []).push(...faults);
  }

  dropConnections() {
    for (const socket of this.sockets) socket.terminate();
  }

  commit(commands) {
    const transaction = this.state.commit({ commandId: `seed-${this.state.end}`, ...commands });
    for (const follow of this.followers) follow(transaction);
    return transaction;
  }

  handle(route, body, token, usual, connection) {
    this.requests.push({ route, body, token });
    if (this.tokens && !this.tokens.includes(token))
      throw new Rejection("NA", 6, "A security-sensitive error has been received");
    const fault = this.faults[route]?.shift();
    return fault ? fault(usual, connection) : usual();
  }

  routes = {
    "state/ledger-end": () => ({ offset: this.state.end }),
    "commands/submit-and-wait-for-transaction": ({ commands, transactionFormat }) => ({
      transaction: this.state.render(this.commit(commands), transactionFormat),
    }),
    "updates/update-by-offset": ({ offset, updateFormat }) => ({
      update: {
        Transaction: {
          value: this.state.render(this.state.transactions[offset - 1], updateFormat.includeTransactions),
        },
      },
    }),
    "state/active-contracts": (query) => {
      const entries = this.state.activeEntries(query);
      if (entries.length <= listLimit) return entries;
      throw Object.assign(new Rejection("JSON_API_MAXIMUM_LIST_ELEMENTS_NUMBER_REACHED", 9, "Too many elements"), {
        status: 413,
      });
    },
    "state/active-contracts-page": (query) => {
      const entries = this.state.activeEntries(query);
      const start = Number(atob(query.pageToken ?? ""));
      const nextPageToken = start + pageSize < entries.length ? btoa(start + pageSize) : undefined;
      return {
        activeContracts: entries.slice(start, start + pageSize),
        activeAtOffset: query.activeAtOffset,
        nextPageToken,
      };
    },
    "events/events-by-contract-id": ({ contractId, eventFormat }) => {
      const contract = this.state.contracts.find((candidate) => candidate.contractId === contractId);
      const filter = contract && this.state.filterFor(eventFormat, contract);
      if (!filter) throw new Rejection("CONTRACT_EVENTS_NOT_FOUND", 11, "Contract events not found, or not visible");
      const archived = contract.archived && { archivedEvent: this.state.archivedEvent(contract), synchronizerId };
      return { created: { createdEvent: this.state.createdEvent(contract, filter), synchronizerId }, archived };
    },
  };

  async answer(request, bodyText, response) {
    const route = request.url.replace("/v2/", "");
    if (!this.routes[route] || (route.endsWith("-page") && !this.hasPages))
      return response.writeHead(404).end("Not found");
    const body = bodyText ? JSON.parse(bodyText) : undefined;
    let status = 200;
    let answer;
    try {
      answer = await this.handle(
        route,
        body,
        request.headers.authorization?.replace("Bearer ", ""),
        () => this.routes[route](body),
        response,
      );
    } catch (thrown) {
      if (!(thrown instanceof Rejection)) throw thrown;
      [status, answer] = [thrown.status, thrown.body];
    }
    const isAnswered = response.writableEnded || response.destroyed;
    log({
      method: request.method.toLowerCase(),
      path: request.url,
      request: body,
      status,
      response: isAnswered ? undefined : answer,
    });
    if (!isAnswered) response.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify(answer));
  }

  streams = {
    "state/active-contracts": (query, send, socket) => {
      this.state.activeEntries(query).forEach(send);
      socket.close(1000);
    },
    updates: ({ beginExclusive, updateFormat }, send, socket) => {
      const follow = (transaction) => {
        const value = this.state.render(transaction, updateFormat.includeTransactions);
        send({
          update:
            value.events.length > 0
              ? { Transaction: { value } }
              : { OffsetCheckpoint: { value: { offset: value.offset } } },
        });
      };
      this.state.transactions.slice(beginExclusive).forEach(follow);
      this.followers.add(follow);
      socket.on("close", () => this.followers.delete(follow));
    },
  };

  serve(socket, { url: path, headers }) {
    const route = path.replace("/v2/", "");
    // As on Canton, the header is split without trimming.
    const token = headers["sec-websocket-protocol"]
      .split(",")
      .find((protocol) => protocol.startsWith("jwt.token."))
      ?.slice("jwt.token.".length);
    const send = (frame) => (log({ method: "ws", path, response: frame }), socket.send(JSON.stringify(frame)));
    this.sockets.add(socket.on("close", () => this.sockets.delete(socket)));
    socket.once("message", (data) => {
      const body = JSON.parse(data);
      log({ method: "ws", path, request: body });
      try {
        this.handle(`ws:${route}`, body, token, (sender = send) => this.streams[route](body, sender, socket), {
          socket,
          send,
        });
      } catch (thrown) {
        if (!(thrown instanceof Rejection)) throw thrown;
        send(thrown.body);
        socket.close(1000);
      }
    });
  }
}
