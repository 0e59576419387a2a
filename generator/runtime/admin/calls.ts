// The requests of the admin client. Reads are tried again, and changes are not.
import { isLedgerError } from "../client/errors.js";
import { read, request } from "../client/http.js";
import type { CallOptions, Fetch, LedgerOptions } from "../client/options.js";
import { leavesDoubt } from "../client/outcome.js";
import { explaining, type Hints, withHint } from "../client/own-hints.js";

export type AdminOptions = Pick<
  LedgerOptions,
  "url" | "token" | "userId" | "fetch" | "retries" | "retryDelay" | "timeout"
>;

export type Abortable = Pick<CallOptions, "signal">;

export interface OnSynchronizer extends Abortable {
  /** Needed where the node is connected to several. */
  readonly synchronizerId?: string | undefined;
}

export const synchronizerHint = "Pass a `synchronizerId` from `listSynchronizers`.";

export const keyHint = "Pass `publicKey` as the bytes or base64 of its DER (SubjectPublicKeyInfo), not as PEM or hex.";

const hints: Hints = [
  [/^permission-denied/, "Use the token of an active user who has the right `participantAdmin`."],
  [/missing a user-id/, "Pass `userId` to createAdmin, as no token names the user."],
  [/CANNOT_(DETERMINE|AUTODETECT)_SYNCHRONIZER|NOT_CONNECTED_TO_SYNCHRONIZER|field synchronizer_id/, synchronizerHint],
  [/USER_ALREADY_EXISTS/, "Look for the user with `getUser` first, and change it with `grantRights` or `updateUser`."],
  [/USER_NOT_FOUND/, "Check the user's id, or make the user with `createUser`."],
  [/Party .*already exists/, "Look for the party with `getParty` or `listParties` first, or choose another name."],
  [/character .* in Daml-LF Party/, "A party's name has only ASCII letters, digits, spaces, `-`, `_` and `:`."],
  [/Failed to parse public key/, keyHint],
  [/signature verification failed/, "Sign the bytes of `hash` with the private key that belongs to `publicKey`."],
  [/INVALID_DAR|DAR_PARSE_ERROR/, "Pass the bytes of a DAR that was built for Daml 3."],
  [
    /KNOWN_PACKAGE_VERSION|KNOWN_DAR_VERSION/,
    "Give the changed package a new version in daml.yaml, and build it again.",
  ],
  [/NOT_VALID_UPGRADE_PACKAGE/, "Run `codegen upgrade-check` on the two versions to see what may not change."],
];

export function withQuery(route: string, query: Readonly<Record<string, string | boolean | undefined>>): string {
  const given = Object.entries(query).filter(([, value]) => value !== undefined);
  return given.length > 0 ? `${route}?${new URLSearchParams(given as string[][])}` : route;
}

/** An id as one step of a path. An empty one, or dots, would lead to another route. */
export function step(id: string): string {
  if (typeof id !== "string" || /^\.{0,2}$/.test(id)) throw new TypeError(`Expected an id, got ${JSON.stringify(id)}`);
  return encodeURIComponent(id);
}

export const ask = <T>(node: AdminOptions, route: string, { signal }: Abortable, body?: object): Promise<T> =>
  read<T>(node, route, body, signal).catch(explaining(hints));

/** Every page of a list. */
export async function allPages<Page>(askPage: (pageToken?: string) => Promise<Page>): Promise<Page[]> {
  const pages: Page[] = [];
  let pageToken: string | undefined;
  do {
    pages.push(await askPage(pageToken));
    pageToken = (pages.at(-1) as { nextPageToken?: string }).nextPageToken;
  } while (pageToken);
  return pages;
}

interface Change {
  readonly method?: "POST" | "PATCH" | "DELETE";
  readonly json?: object;
  readonly bytes?: Uint8Array | ArrayBuffer | Blob;
  /** The call that shows whether the change was made. */
  readonly shownBy: string;
}

export async function change<T>(
  node: AdminOptions,
  route: string,
  { signal }: Abortable,
  { method, json, bytes, shownBy }: Change,
): Promise<T> {
  const send: Fetch = (url, init) =>
    (node.fetch ?? fetch)(url, {
      ...init,
      method: method ?? "POST",
      ...(bytes && { headers: { ...init.headers, "content-type": "application/octet-stream" }, body: bytes as never }),
    });
  return request<T>({ ...node, fetch: send }, route, json, signal)
    .catch(explaining(hints))
    .catch((thrown: unknown) => {
      if (!isLedgerError(thrown) || !leavesDoubt(thrown)) throw thrown;
      const doubt = `The change may have been made: look with \`${shownBy}\` before you repeat it.`;
      throw withHint(thrown, thrown.hint ? `${thrown.hint} ${doubt}` : doubt);
    });
}
