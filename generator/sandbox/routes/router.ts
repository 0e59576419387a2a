// Finds the route of a request, or says why there is none.
import { Malformed, unsupported } from "../refusals.js";
import type { Route, Routes } from "./route.js";

/** The paths of the API that the sandbox does not serve. */
const unserved = [
  "commands/async/submit-reassignment",
  "commands/command-completions",
  "commands/completion-by-hash",
  "commands/submit-and-wait-for-reassignment",
  "idps",
  "idps/*",
  "jose/jwks/synchronizer/*/party/*",
  "package-vetting",
  "package-vetting/update",
  "updates/get-updates-page",
  "updates/trees",
  "updates/update-by-hash",
  "users/*/identity-provider-id",
];

/** There is no such path, or it does not take the method. */
export class NoRoute extends Error {
  constructor(
    readonly status: 404 | 405,
    readonly body: unknown,
  ) {
    super("There is no such route");
  }
}

/** Gives nothing for a path outside /v2. Canton passes over empty steps, and the wallet SDK asks for `//v2/updates`. */
export function routeNameOf(path: string): string | undefined {
  const [first, ...rest] = path.split("/").filter(Boolean);
  return first === "v2" ? rest.join("/") : undefined;
}

function decoded(step: string): string {
  try {
    return decodeURIComponent(step);
  } catch {
    throw new Malformed("path", "It is not percent-encoded");
  }
}

/** What each `*` of the pattern stands for, if the path fits it. */
function match(pattern: readonly string[], steps: readonly string[]): string[] | undefined {
  const fits =
    pattern.length === steps.length &&
    pattern.every((part, index) => (part === "*" ? steps[index] : part === steps[index]));
  return fits ? steps.filter((_, index) => pattern[index] === "*") : undefined;
}

export function refuseUnserved(name: string): void {
  if (unserved.some((pattern) => match(pattern.split("/"), name.split("/"))))
    throw unsupported(`the route /v2/${name}`);
}

export const notFound = (method: string, path: string): NoRoute =>
  new NoRoute(404, { errors: [`HttpMethod(${method}), uri: ${path}`], status: 404, ledgerApiError: null });

export function findRoute(routes: Routes, method: string, path: string): [route: Route, steps: string[]] {
  const name = routeNameOf(path);
  if (name === undefined) throw notFound(method, path);
  const exact = name.includes("*") ? undefined : routes[`${method} ${name}`];
  if (exact) return [exact, []];
  const steps = name.split("/");
  let takesAnotherMethod = false;
  for (const [key, route] of Object.entries(routes)) {
    const [wanted, ...pattern] = key.split(/[ /]/);
    const found = match(pattern, steps);
    if (found && wanted === method) return [route, found.map(decoded)];
    takesAnotherMethod ||= Boolean(found);
  }
  if (takesAnotherMethod) throw new NoRoute(405, `Method Not Allowed: ${path} does not take ${method}.`);
  refuseUnserved(name);
  throw notFound(method, path);
}
