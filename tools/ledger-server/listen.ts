import type { Server } from "node:http";
import { listenOnLoopback } from "../../dist/sandbox/http/listen.js";
import type { Listening } from "../../dist/sandbox/http/served.js";

export const listen = (server: Server, port = 0): Promise<Listening> => listenOnLoopback(server, port);
