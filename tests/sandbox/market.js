// The model that the sandbox's tests share, as a DAR and as generated code.
import { createHmac } from "node:crypto";
import { join } from "node:path";
import { scratch } from "../support/files.js";
import { generateIn } from "../support/generated.js";
import { market, scriptDar } from "../support/scripts.js";

export const model = `${market}
template Voucher { owner: Party, until: Time } where
  signatory [owner]
  nonconsuming choice Stamp {} : Time controller [owner] do { getTime }
  choice Redeem {} : () controller [owner] do {
    isInTime <- ledgerTimeLessThan until;
    if isInTime then pure () else throw (AssertionFailed { message = "The voucher has expired." }) }

template Locker { owner: Party, number: Int } where
  signatory [owner]
  key : Party = owner maintainer [key]

val broken : Script () = check "This script always fails." False
`;

/** A version of a second package. An interface cannot be upgraded, so `market` can have only one. */
export const notesDar = (version, field) =>
  scriptDar(`module Notes\ntemplate Note { owner: Party${field ? `, ${field}` : ""} } where signatory [owner]`, {
    name: "notes",
    version,
  });

export const dar = scriptDar(model);

/** A folder with market.dar and its generated code. */
export async function generateMarket() {
  const generated = await generateIn(scratch({ "market.dar": dar }), { input: ["market.dar"] });
  return {
    ...generated,
    darPath: join(generated.folder, "market.dar"),
    Market: await generated.module("market-1.0.0", "Market"),
    ...(await generated.load("runtime/ledger.js")),
    ...(await generated.load("runtime/admin.js")),
  };
}

export const euros = (amount) => ({ amount, currency: "EUR" });

/** A command as the wire carries it. */
export const cashOf = (bank, owner = bank, amount = "5") => ({
  CreateCommand: { templateId: "#market:Market:Cash", createArguments: { bank, owner, price: euros(amount) } },
});

let sent = 0;

export const envelope = (party, ...commands) => ({ commands, commandId: `c${sent++}`, actAs: [party], userId: "app" });

/** Calls routes as in `call("GET users")`. It gives the answer's body, and throws it with its status for a refusal. */
export const callerOf =
  ({ transport }, token) =>
  async (route, body) => {
    const [, method = "POST", path, search] = /^(?:([A-Z]+) )?([^?]*)\??(.*)/.exec(route);
    const content = body instanceof Uint8Array ? { bytes: body } : { body };
    const query = Object.fromEntries(new URLSearchParams(search));
    const answer = await transport.request({ method, path: `/v2/${path}`, query, token, ...content });
    if (answer.ok) return answer.body;
    throw { status: answer.status, ...(typeof answer.body === "string" ? { text: answer.body } : answer.body) };
  };

export function tokenFor(sub, secret, claims) {
  const signed = [{ alg: "HS256" }, { sub, ...claims }].map((part) =>
    Buffer.from(JSON.stringify(part)).toString("base64url"),
  );
  return [...signed, createHmac("sha256", secret).update(signed.join(".")).digest("base64url")].join(".");
}
