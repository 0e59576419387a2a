// Keeps other sites out. Any page that the developer visits can send requests to loopback, or point its own name there.
import type { IncomingHttpHeaders } from "node:http";

const loopback = /^(([\w-]+\.)*localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/i;

/** Why the request is refused. Any port will do, as a dev server's proxy passes on its own. */
export function foreignness({ host = "", origin }: IncomingHttpHeaders): string | undefined {
  if (!loopback.test(host)) return "The sandbox answers only where the Host header names localhost or 127.0.0.1.";
  if (origin !== undefined && !loopback.test(origin.replace(/^https?:\/\//, "")))
    return "The sandbox answers only pages whose Origin is localhost or 127.0.0.1.";
  return undefined;
}
