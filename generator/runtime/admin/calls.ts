// The requests of the admin client. Reads are tried again, and changes are not.
import { isLedgerError, withHint } from "../client/errors.js";
import { leavesDoubt } from "../client/failures.js";
import type { Hint } from "../client/hints.js";
import type { CallOptions, LedgerOptions } from "../client/options.js";
import { type Call, read, request } from "../client/requests.js";
import { unwrapTokenFailure } from "../client/tokens.js";

export type AdminOptions = Pick<
  LedgerOptions,
  "url" | "transport" | "token" | "userId" | "fetch" | "retries" | "retryDelay" | "timeout"
>;

export type Abortable = Pick<CallOptions, "signal">;

export interface OnSynchronizer extends Abortable {
  /** Needed where the node is connected to several. */
  readonly synchronizerId?: string | undefined;
}

export const synchronizerHint = "Pass a `synchronizerId` from `listSynchronizers`.";

export const keyHint = "Pass `publicKey` as the bytes or base64 of its DER (SubjectPublicKeyInfo), not as PEM or hex.";

const hints: readonly Hint[] = [
  { kind: "permission-denied", text: "Use the token of an active user who has the right `participantAdmin`." },
  { cause: /missing a user-id/, text: "Pass `userId` to createAdmin, as no token names the user." },
  { code: /CANNOT_(DETERMINE|AUTODETECT)_SYNCHRONIZER|NOT_CONNECTED_TO_SYNCHRONIZER/, text: synchronizerHint },
  { cause: /field synchronizer_id/, text: synchronizerHint },
  {
    code: /USER_ALREADY_EXISTS/,
    text: "Look for the user with `getUser` first, and change it with `grantRights` or `updateUser`.",
  },
  { code: /USER_NOT_FOUND/, text: "Check the user's id, or make the user with `createUser`." },
  {
    cause: /Party .*already exists/,
    text: "Look for the party with `getParty` or `listParties` first, or choose another name.",
  },
  {
    cause: /character .* in Daml-LF Party/,
    text: "A party's name has only ASCII letters, digits, spaces, `-`, `_` and `:`.",
  },
  { cause: /Failed to parse public key/, text: keyHint },
  {
    cause: /signature verification failed/,
    text: "Sign the bytes of `hash` with the private key that belongs to `publicKey`.",
  },
  { code: /INVALID_DAR|DAR_PARSE_ERROR/, text: "Pass the bytes of a DAR that was built for Daml 3." },
  {
    code: /KNOWN_PACKAGE_VERSION|KNOWN_DAR_VERSION/,
    text: "Give the changed package a new version in daml.yaml, and build it again.",
  },
  {
    code: /NOT_VALID_UPGRADE_PACKAGE/,
    text: "Run `codegen upgrade-check` on the two versions to see what may not change.",
  },
];

/** An id as one step of a path. An empty one, or dots, would lead to another route. */
export function step(id: string): string {
  if (typeof id !== "string" || /^\.{0,2}$/.test(id)) throw new TypeError(`Expected an id, got ${JSON.stringify(id)}`);
  return encodeURIComponent(id);
}

export const ask = <T>(
  node: AdminOptions,
  route: string,
  { signal }: Abortable,
  more?: Pick<Call, "query" | "body">,
): Promise<T> => read<T>(node, { route, signal, hints, ...more });

interface Change extends Pick<Call, "method" | "query" | "body" | "bytes"> {
  /** The call that shows whether the change was made. */
  readonly shownBy: string;
}

export async function change<T>(
  node: AdminOptions,
  route: string,
  { signal }: Abortable,
  { shownBy, ...more }: Change,
): Promise<T> {
  let isSent = false;
  try {
    return await request<T>(node, { route, signal, hints, onSend: () => (isSent = true), ...more });
  } catch (thrown) {
    if (!isSent || !isLedgerError(thrown) || !leavesDoubt(thrown)) throw unwrapTokenFailure(thrown);
    const doubt = `The change may have been made: look with \`${shownBy}\` before you repeat it.`;
    throw withHint(thrown, thrown.hint ? `${thrown.hint} ${doubt}` : doubt);
  }
}
