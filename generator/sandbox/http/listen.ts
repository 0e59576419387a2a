// The sandbox's server. It is loaded only to listen, so the rest of the sandbox runs in a browser too.
import { once } from "node:events";
import { createServer, type Server } from "node:http";
import type { AddressInfo, Socket } from "node:net";
import { CommandError, commandProblem } from "../../diagnostics/command-error.js";
import { messageOf } from "../../diagnostics/diagnostics.js";
import { answerRequest } from "./requests.js";
import type { Listening, Served } from "./served.js";

function cannotListen(port: number, thrown: unknown): CommandError {
  const isInUse = (thrown as NodeJS.ErrnoException).code === "EADDRINUSE";
  const message = isInUse ? `port ${port} is in use` : `cannot listen on port ${port}: ${messageOf(thrown)}`;
  const hint = `${isInUse ? "Stop the other ledger, or choose" : "Choose"} another port. Port 0 picks a free one.`;
  return new CommandError([commandProblem("CANNOT_LISTEN", message, undefined, hint)]);
}

export async function listenOnLoopback(server: Server, port: number): Promise<Listening> {
  // `closeAllConnections` would miss those that became WebSockets.
  const connections = new Set<Socket>();
  server.on("connection", (connection) => {
    connections.add(connection.once("close", () => connections.delete(connection)));
  });
  try {
    await once(server.listen(port, "127.0.0.1"), "listening");
  } catch (thrown) {
    throw cannotListen(port, thrown);
  }
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        for (const connection of connections) connection.destroy();
      }),
  };
}

export function listen(served: Served, port: number): Promise<Listening> {
  const server = createServer((request, response) => void answerRequest(served, request, response));
  server.on("upgrade", (request, connection, head) => {
    const drop = (): void => void connection.destroy();
    connection.on("error", drop);
    import("./sockets.js")
      .then(({ acceptSocket, serveSocket }) =>
        acceptSocket(served, request, connection, head, (socket) => serveSocket(served, socket, request)),
      )
      .catch(drop);
  });
  return listenOnLoopback(server, port);
}
