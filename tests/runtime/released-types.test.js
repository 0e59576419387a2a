// An application that was typed against a release still compiles. Never edit it to make it pass.
import { join } from "node:path";
import { link, repository } from "../support/files.js";
import { compile } from "../support/generated.js";
import { typeErrors } from "../support/processes.js";

const model = `
template Iou with owner : Party; amount : Decimal where
  signatory owner
  choice Settle : () controller owner do pure ()`;

const application = `
import { Iou } from "@daml.js/model/demo/Main";
import type { Contract } from "@daml.js/model/runtime";
import * as admin from "@daml.js/model/runtime/admin";
import * as client from "@daml.js/model/runtime/ledger";
import type { LiveContracts, Submitter } from "@daml.js/model/runtime/react";
import type { ContractStore, StoreSnapshot, StoreStatus } from "@daml.js/model/runtime/store";
import { createTestLedger, type TestLedger } from "@daml.js/model/runtime/testing";
import { createSigningLedger, createWalletLedger, type SigningRequest } from "@daml.js/model/runtime/wallet";

// It builds, extends and reads the options.
interface Settings extends client.LedgerOptions { readonly name: string }
interface AdminSettings extends admin.AdminOptions { readonly name: string }
const settings: Settings = {
  name: "app", url: "/", token: async () => "t", userId: "app", actAs: ["a"], readAs: ["b"], dialect: "v2-3.4",
  retries: 1, retryDelay: 1, timeout: 1, onUnreadable: ({ reason }) => console.warn(reason),
  fetch: (url, init) => fetch(url, init), WebSocket,
};
const ledger = client.createLedger(settings);
const { url, token } = ledger.options;
same<typeof url, string>(true);
same<admin.AdminOptions["url"], string>(true);
same<Parameters<typeof client.createLedger>[0]["url"], string>(true);
same<Parameters<typeof admin.createAdmin>[0]["url"], string>(true);
same<Parameters<typeof createSigningLedger>[0]["url"], string>(true);
const bearer: string | undefined = typeof token === "function" ? await token() : token;
const ownToken: string | (() => string | undefined | Promise<string | undefined>) | undefined = token;
const audienceToken = (audience = "ledger") => audience;
const ledgers: client.Ledger[] = [{ url, token: audienceToken }].map(client.createLedger);
ledgers.push(createSigningLedger(ledger.options, ({ hash }) => hash), createWalletLedger({ request: async () => 0 }));

// It implements the interfaces, with the members that they had.
const { options, submit, transact, activeContracts, contractById, contractByKey, ledgerEnd, stream, transactions } = ledger;
const own = { options, submit, transact, activeContracts, contractById, contractByKey, ledgerEnd, stream, transactions };
own satisfies client.Ledger;
({ ...own, as: createTestLedger().as }) satisfies TestLedger;
declare const ownAdmin: Pick<admin.Admin,
  | "version" | "participantId" | "listSynchronizers" | "currentUser" | "listUsers" | "getUser" | "createUser" | "updateUser"
  | "deleteUser" | "getRights" | "grantRights" | "revokeRights" | "listParties" | "getParty" | "allocateParty"
  | "allocateExternalParty" | "listPackages" | "uploadDar" | "checkModel">;
ownAdmin satisfies admin.Admin;

// Its tests construct what the library gives.
const committed: client.Committed<[]> = { results: [], commandId: "c", updateId: "u", offset: 1, events: [] };
const wrapped: client.Ledger = { ...own, transact: async () => ({ ...committed, results: [] as never }) };
({ updateId: "u", offset: 1, effectiveAt: "", synchronizerId: "", events: [] }) satisfies client.HistoryTransaction<typeof Iou>;
const snapshot: StoreSnapshot<Contract<Iou>> = { status: "live", contracts: [], error: undefined };
({ ...snapshot, retry() {} }) satisfies LiveContracts<Contract<Iou>>;
({
  subscribe: () => () => {}, getSnapshot: () => snapshot, getServerSnapshot: () => snapshot, get: () => undefined, retry() {},
}) satisfies ContractStore<Contract<Iou>>;
({ submit, isPending: false, error: undefined, reset() {} }) satisfies Submitter;
({
  actAs: [], readAs: [], executeAs: [], readAsAnyParty: false, executeAsAnyParty: false,
  participantAdmin: false, identityProviderAdmin: false,
}) satisfies admin.Rights;
({
  ok: true, hasNewer: false, messages: [],
  packages: [{ name: "demo", version: "1.0.0", packageId: undefined, status: "present", newerVersions: [] }],
}) satisfies admin.ModelCheck;
({
  party: "a", hash: new Uint8Array(), preparedTransactionHash: "", preparedTransaction: "", hashingSchemeVersion: "",
  commandId: "c", commands: [], signal: undefined,
}) satisfies SigningRequest;

// It switches on the unions, with no default.
same<client.LedgerError["kind"],
  | "missing-authorization" | "contract-not-found" | "assertion-failed" | "duplicate-command" | "token-expired"
  | "permission-denied" | "refused" | "unknown-outcome" | "unreadable-result" | "connection">(true);
same<client.StreamEvent<Contract<Iou>>["kind"], "snapshot" | "update">(true);
same<client.HistoryEvent<typeof Iou>["kind"], "created" | "exercised" | "other-choice" | "archived">(true);
same<Parameters<NonNullable<client.RangeOptions["onConnection"]>>[0], "live" | "reconnecting">(true);
same<StoreStatus, "loading" | "live" | "reconnecting" | "failed">(true);
same<admin.PackageStatus, "present" | "missing" | "unvetted" | "different" | "unknown">(true);

// It submits and reads.
const id = await ledger.submit(Iou.create({ owner: "a", amount: "1" }), { commandId: "c", workflowId: "w" });
const { results: [settled] } = await ledger.transact([Iou.Settle.exercise(id, {})]);
let ious: Contract<Iou>[] = await ledger.activeContracts(Iou, { readAs: ["b"], includeCreatedEventBlob: true });
for await (const event of ledger.stream(Iou, { after: 0 })) ious = client.applyEvent(ious, event);`;

test("an application that was typed against the released ledger, options and results compiles", async () => {
  const folder = (await compile(model)).install();
  link(join(repository, "node_modules/@types"), join(folder, "node_modules/@types"));
  expect(await typeErrors(folder, application)).toBe("");
});
