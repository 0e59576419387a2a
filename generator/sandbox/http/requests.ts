// One HTTP request, to its answer.
import type { IncomingMessage, ServerResponse } from "node:http";
import { messageOf } from "../../diagnostics/diagnostics.js";
import { inMebibytes } from "../../diagnostics/size-limits.js";
import type { TransportRequest } from "../../runtime/client/transport.js";
import { routeNameOf } from "../routes/router.js";
import { foreignness } from "./guard.js";
import { type Answer, requestLimits, type Served } from "./served.js";

const uploads = new Set<string | undefined>(["packages", "dars", "dars/validate"]);

const refusal = (status: number, body: string): Answer => ({ ok: false, status, body });

/** Gives nothing for a body over the limit. The rest is then read and dropped, so that the sender sees the answer. */
function bodyOf(request: IncomingMessage, limit: number): Promise<Buffer | undefined> {
  return new Promise((resolve, reject) => {
    let chunks: Buffer[] | undefined = Number(request.headers["content-length"]) > limit ? undefined : [];
    let size = 0;
    if (!chunks) resolve(undefined);
    request.on("error", reject).on("end", () => resolve(chunks && Buffer.concat(chunks)));
    request.on("data", (chunk: Buffer) => {
      if ((size += chunk.length) > limit) resolve((chunks = undefined));
      chunks?.push(chunk);
    });
  });
}

/** The values of a repeated parameter are joined with commas. */
function queryOf(search: string): Record<string, string> {
  const parameters = new URLSearchParams(search);
  return Object.fromEntries([...parameters.keys()].map((name) => [name, parameters.getAll(name).join()]));
}

/** Few requests wait, and a signal costs about as much as a small command, so it is made when it is first read. */
function signalOf(response: ServerResponse): AbortSignal {
  if (response.destroyed) return AbortSignal.abort();
  const controller = new AbortController();
  response.once("close", () => controller.abort());
  return controller.signal;
}

async function answerOf(
  served: Pick<Served, "request">,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<Answer> {
  const foreign = foreignness(request.headers);
  if (foreign) return refusal(403, foreign);
  const [, path, search] = /^([^?]*)\??(.*)$/s.exec(request.url!)!;
  const isUpload = uploads.has(routeNameOf(path));
  const limit = isUpload ? requestLimits.upload : requestLimits.json;
  const bytes = await bodyOf(request, limit);
  if (!bytes) return refusal(413, `The request is larger than the sandbox's limit of ${inMebibytes(limit)}.`);
  let body: unknown;
  try {
    if (!isUpload && bytes.length > 0) body = JSON.parse(bytes.toString());
  } catch (thrown) {
    return refusal(400, `Invalid value for: body (${messageOf(thrown)})`);
  }
  let signal: AbortSignal | undefined;
  return served.request({
    method: request.method as TransportRequest["method"],
    path,
    query: search ? queryOf(search) : undefined,
    body,
    bytes: isUpload ? bytes : undefined,
    token: /^Bearer (.*)/i.exec(request.headers.authorization ?? "")?.[1],
    get signal() {
      return (signal ??= signalOf(response));
    },
  });
}

/** The content type and the content. */
export function contentOf({ body }: Answer): [string, string | Uint8Array] {
  if (typeof body === "string") return ["text/plain; charset=utf-8", body];
  return body instanceof Uint8Array ? ["application/octet-stream", body] : ["application/json", JSON.stringify(body)];
}

function send(response: ServerResponse, answer: Answer): void {
  if (response.writableEnded || response.destroyed) return;
  const [type, content = ""] = contentOf(answer);
  const headers = { "content-type": type, "content-length": Buffer.byteLength(content), ...answer.headers };
  response.writeHead(answer.status, { ...headers, "x-content-type-options": "nosniff" }).end(content);
}

/** It never rejects, whatever the request. */
export async function answerRequest(
  served: Pick<Served, "request">,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  try {
    send(response, await answerOf(served, request, response));
  } catch (thrown) {
    if (response.headersSent) response.destroy();
    else send(response, refusal(500, `The sandbox failed: ${messageOf(thrown)}`));
  }
}
