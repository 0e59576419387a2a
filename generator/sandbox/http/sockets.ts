// One WebSocket: a request, and then the frames of its stream.
import { type IncomingMessage, STATUS_CODES } from "node:http";
import type { Duplex } from "node:stream";
import { type WebSocket, WebSocketServer } from "ws";
import { messageOf } from "../../diagnostics/diagnostics.js";
import { foreignness } from "./guard.js";
import { contentOf } from "./requests.js";
import { type Answer, requestLimits, type Served } from "./served.js";

const [normalClosure, badData, internalError] = [1000, 1007, 1011];

/** The next frame is not asked for while a slow reader has this many bytes waiting. */
const backlogBytes = 1024 * 1024;

const pathOf = ({ url }: IncomingMessage): string => url!.split("?")[0];

/** As on Canton, the list of protocols is split without trimming. */
const tokenOf = ({ headers }: IncomingMessage): string | undefined =>
  /^Bearer (.*)/i.exec(headers.authorization ?? "")?.[1] ??
  /(?:^|,)jwt\.token\.([^,]*)/.exec(headers["sec-websocket-protocol"] ?? "")?.[1];

function refuse(connection: Duplex, answer: Answer): void {
  const [type, content] = contentOf(answer);
  const headers = [`content-type: ${type}`, `content-length: ${Buffer.byteLength(content)}`, "connection: close"];
  connection.end([`HTTP/1.1 ${answer.status} ${STATUS_CODES[answer.status]}`, ...headers, "", content].join("\r\n"));
}

/** Refuses the connection, or completes the handshake. */
export function acceptSocket(
  served: Pick<Served, "refuseStream">,
  request: IncomingMessage,
  connection: Duplex,
  head: Buffer,
  onOpen: (socket: WebSocket) => void,
): void {
  const foreign = foreignness(request.headers);
  if (foreign) return refuse(connection, { ok: false, status: 403, body: foreign });
  const refusal = served.refuseStream(pathOf(request), tokenOf(request));
  if (refusal) return refuse(connection, refusal);
  const handleProtocols = (offered: Set<string>): string | false => offered.has("daml.ws.auth") && "daml.ws.auth";
  const handshake = new WebSocketServer({ noServer: true, maxPayload: requestLimits.json, handleProtocols });
  handshake.handleUpgrade(request, connection, head, (socket) => onOpen(socket));
}

async function sendFrames(frames: AsyncIterable<unknown>, socket: WebSocket): Promise<void> {
  for await (const frame of frames) {
    if (socket.readyState !== socket.OPEN) return;
    const text = JSON.stringify(frame);
    if (socket.bufferedAmount < backlogBytes) socket.send(text);
    else await new Promise((resolve) => socket.send(text, resolve));
  }
}

export function serveSocket(served: Pick<Served, "stream">, socket: WebSocket, request: IncomingMessage): void {
  const closing = new AbortController();
  // After an error, such as a frame over the limit, `ws` closes the socket by itself.
  socket.on("error", () => {}).on("close", () => closing.abort());
  // A reason must fit a control frame.
  const fail = (code: number, thrown: unknown): void =>
    socket.close(
      code,
      messageOf(thrown)
        .replace(/[^ -~]/g, "?")
        .slice(0, 120),
    );
  socket.once("message", (data) => {
    let body: unknown;
    try {
      body = JSON.parse(String(data));
    } catch (thrown) {
      return fail(badData, thrown);
    }
    served
      .stream({ path: pathOf(request), body, token: tokenOf(request), signal: closing.signal })
      .then((frames) => sendFrames(frames, socket))
      .then(
        () => socket.close(normalClosure),
        (thrown) => fail(internalError, thrown),
      );
  });
}
