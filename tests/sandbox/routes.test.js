// The statuses and codes here are those of Canton 3.5. The conformance section `routes` asks a real node again.
import { createHash } from "node:crypto";
import { createSandbox } from "../../dist/sandbox.js";
import { callerOf, cashOf, dar, envelope, notesDar, tokenFor } from "./market.js";

let sandbox, call, bank, alice;

const seenBy = (party) => ({ filtersByParty: { [party]: {} } });
const changesOf = (party) => ({ eventFormat: seenBy(party), transactionShape: "TRANSACTION_SHAPE_ACS_DELTA" });
const actingAs = (party) => ({ kind: { CanActAs: { value: { party } } } });

async function start(options) {
  sandbox = await createSandbox({ dars: [dar], ...options });
  call = callerOf(sandbox);
  [bank, alice] = ["bank", "alice"].map((hint) => sandbox.allocateParty(hint));
}

beforeEach(() => start());

describe("what the sandbox does not honour", () => {
  test.each([
    ["GET idps", undefined, "/v2/idps"],
    ["updates/trees", {}, "/v2/updates/trees"],
    ["package-vetting/update", {}, "/v2/package-vetting/update"],
    ["PATCH users/app/identity-provider-id", {}, "identity-provider-id"],
    ["GET parties?identity-provider-id=other", undefined, "identity providers"],
    ["parties", { identityProviderId: "other" }, "identityProviderId"],
    ["updates", { updateFormat: { includeTopologyEvents: {} } }, "updateFormat.includeTopologyEvents"],
    ["parties/external/generate-topology", { observingParticipantUids: ["other::1"] }, "observingParticipantUids"],
  ])("%s is refused by name", (route, body, name) =>
    expect(call(route, body)).rejects.toMatchObject({
      status: 400,
      code: "NOT_SUPPORTED_BY_SANDBOX",
      cause: expect.stringContaining(name),
    }),
  );

  test("what is no part of the API is answered as by Canton", async () => {
    await expect(call("GET nothing")).rejects.toMatchObject({ status: 404 });
    await expect(call("GET constructor")).rejects.toMatchObject({ status: 404 });
    await expect(call("DELETE version")).rejects.toMatchObject({ status: 405 });
    await call("commands/submit-and-wait", { ...envelope(bank, cashOf(bank)), unheardOf: 1, readAs: null });
  });
});

test("a value of any other kind in any place of a request gives an answer, and never a fault of the sandbox", async () => {
  const { transaction } = await call("commands/submit-and-wait-for-transaction", {
    commands: envelope(bank, cashOf(bank)),
  });
  const { contractId } = transaction.events[0].CreatedEvent;
  const filter = { identifierFilter: { TemplateFilter: { value: { templateId: "#market:Market:Cash" } } } };
  const eventFormat = { filtersByParty: { [bank]: { cumulative: [filter] } } };
  const updateFormat = { includeTransactions: changesOf(bank) };
  const more = {
    deduplicationPeriod: { DeduplicationDuration: { value: { seconds: 1, nanos: 0 } } },
    minLedgerTimeRel: { seconds: 1, nanos: 0 },
    disclosedContracts: [{ createdEventBlob: btoa(contractId), contractId, templateId: null }],
    packageIdSelectionPreference: [transaction.events[0].CreatedEvent.representativePackageId],
    synchronizerId: transaction.synchronizerId,
  };
  const peek = {
    ExerciseCommand: { templateId: "#market:Market:Cash", contractId, choice: "Archive", choiceArgument: {} },
  };
  const requests = {
    "commands/submit-and-wait-for-transaction": {
      commands: { ...envelope(bank, cashOf(bank), peek), ...more },
      transactionFormat: changesOf(bank),
    },
    "interactive-submission/prepare": {
      ...envelope(bank, cashOf(bank)),
      ...more,
      maxRecordTime: "2040-01-01T00:00:00Z",
    },
    "state/active-contracts": { activeAtOffset: 1, eventFormat, streamContinuationToken: "" },
    "state/active-contracts-page": { eventFormat, maxPageSize: 1, pageToken: "" },
    updates: { beginExclusive: 0, endInclusive: 1, updateFormat },
    "updates/update-by-id": { updateId: transaction.updateId, updateFormat },
    "updates/transaction-by-offset": { offset: 1, transactionFormat: changesOf(bank) },
    "commands/completions": { userId: "app", parties: [bank], beginExclusive: 0 },
    "events/events-by-contract-id": { contractId, eventFormat },
    users: { user: { id: "u", primaryParty: bank, metadata: { annotations: { a: "b" } } }, rights: [actingAs(bank)] },
    parties: { partyIdHint: "p", localMetadata: { annotations: {} }, userId: "participant_admin" },
    "package-vetting/list": { packageMetadataFilter: { packageNamePrefixes: ["m"] }, pageToken: "", pageSize: 1 },
  };
  function* spoilt(json) {
    yield* [undefined, null, true, -1, 1.5, 1e300, "", "__proto__", "\ud800:\0", [], [null], {}];
    if (typeof json !== "object" || !json) return;
    for (const name of Object.keys(json))
      for (const part of spoilt(json[name])) yield Object.assign(structuredClone(json), { [name]: part });
  }
  const [snapshot, faults] = [sandbox.snapshot(), []];
  for (const [route, request] of Object.entries(requests)) {
    await call(route, request);
    for (const body of spoilt(request)) {
      sandbox.restore(snapshot);
      await call(route, body).catch(({ cause }) => /sandbox failed|threw/.test(cause) && faults.push([route, cause]));
    }
    sandbox.restore(snapshot);
  }
  expect(faults).toEqual([]);
});

test("a key to prefetch must fit its template", async () => {
  const submit = (templateId, contractKey) =>
    call("commands/submit-and-wait", {
      ...envelope(bank, cashOf(bank)),
      prefetchContractKeys: [{ templateId, contractKey }],
    });
  await expect(submit("#market:Market:Locker", 5)).rejects.toMatchObject({ cause: "Expected a string, but got 5" });
  await expect(submit("#market:Market:Cash", bank)).rejects.toMatchObject({ status: 400 });
  expect(await submit("#market:Market:Locker", bank)).toMatchObject({ completionOffset: 1 });
});

describe("the older forms of a request", () => {
  test("give the same as the newer ones", async () => {
    const { transactionTree } = await call(
      "commands/submit-and-wait-for-transaction-tree",
      envelope(bank, cashOf(bank, alice)),
    );
    const { updateId, offset } = transactionTree;
    expect(transactionTree.eventsById[0].CreatedTreeEvent.value.createArgument.owner).toBe(alice);
    expect(await call(`GET updates/transaction-tree-by-id/${updateId}?parties=${bank}`)).toEqual({
      transaction: transactionTree,
    });

    const updates = await call("updates", { updateFormat: { includeTransactions: changesOf(alice) } });
    expect(await call("updates/flats", { filter: seenBy(alice), verbose: true })).toEqual(updates);
    const transaction = updates[0].update.Transaction.value;
    expect(await call("updates/transaction-by-id", { updateId, requestingParties: [alice] })).toEqual({ transaction });
    expect(await call("state/active-contracts", { activeAtOffset: offset, filter: seenBy(alice) })).toMatchObject([
      { contractEntry: { JsActiveContract: { createdEvent: transaction.events[0].CreatedEvent } } },
    ]);
  });

  test("cannot be mixed with them", () =>
    expect(call("state/active-contracts", { filter: seenBy(bank), eventFormat: seenBy(alice) })).rejects.toMatchObject({
      code: "INVALID_ARGUMENT",
    }));
});

describe("parties and users", () => {
  test("are listed in pages", async () => {
    const parties = [];
    for (
      let page = { nextPageToken: "" };
      parties.length === 0 || page.nextPageToken;
      parties.push(...page.partyDetails)
    )
      page = await call(`GET parties?pageSize=2&pageToken=${encodeURIComponent(page.nextPageToken)}`);
    expect(parties.map(({ party }) => party.split("::")[0])).toEqual(["alice", "bank", "sandbox"]);
  });

  test("an update changes only what its mask names, and only the version that it has seen", async () => {
    await call("users", { user: { id: "u", primaryParty: bank, metadata: { annotations: { a: "1", b: "2" } } } });
    const user = {
      id: "u",
      primaryParty: alice,
      isDeactivated: true,
      metadata: { resourceVersion: "0", annotations: { a: "" } },
    };
    const update = () =>
      call("PATCH users/u", { user, updateMask: { paths: ["is_deactivated", "metadata.annotations"] } });
    expect((await update()).user).toMatchObject({ primaryParty: bank, isDeactivated: true });
    expect((await call("GET users/u")).user.metadata).toEqual({ resourceVersion: "1", annotations: { b: "2" } });
    await expect(update()).rejects.toMatchObject({ status: 409, code: "CONCURRENT_USER_UPDATE_DETECTED" });
  });
});

describe("packages", () => {
  const noteOf = (owner) => ({
    CreateCommand: { templateId: "#notes:Notes:Note", createArguments: { owner, note: "new" } },
  });

  beforeEach(() => call("dars", notesDar("1.0.0")));

  test("an upgrade runs from when it is vetted", async () => {
    const submit = () => call("commands/submit-and-wait", envelope(bank, noteOf(bank)));
    await call("dars?vetAllPackages=false", notesDar("2.0.0", "note: Optional Text"));
    await expect(submit()).rejects.toMatchObject({ code: "INVALID_ARGUMENT" });
    await call("dars", notesDar("2.0.0", "note: Optional Text"));
    await submit();
  });

  test.each([
    ["NOT_VALID_UPGRADE_PACKAGE", () => notesDar("2.0.0", "note: Text")],
    ["NOT_VALID_UPGRADE_PACKAGE", () => notesDar("0.9.0", "note: Optional Text")],
    ["KNOWN_PACKAGE_VERSION", () => notesDar("1.0.0", "note: Optional Text")],
    ["DAR_PARSE_ERROR", () => dar.slice(0, 500)],
    ["INVALID_DAR", () => dar.slice(1)],
  ])("%s leaves nothing behind: %#", async (code, given) => {
    const before = await call("GET packages");
    for (const route of ["dars/validate", "dars"])
      await expect(call(route, given())).rejects.toMatchObject({ status: 400, code });
    expect(await call("GET packages")).toEqual(before);
  });

  test("a package is served as the bytes whose hash is its id", async () => {
    const [id] = (await call("GET packages")).packageIds;
    expect(
      createHash("sha256")
        .update(await call(`GET packages/${id}`))
        .digest("hex"),
    ).toBe(id);
  });
});

describe("with a secret", () => {
  const secret = "for tests";
  const as = (user, claims) => callerOf(sandbox, tokenFor(user, secret, claims));

  beforeEach(async () => {
    await start({ secret });
    await as("participant_admin")("users", { user: { id: "app" }, rights: [actingAs(bank)] });
  });

  test("a token must be signed with it, unexpired, and for a user", async () => {
    const strangers = [
      call,
      callerOf(sandbox, "a.b.c"),
      callerOf(sandbox, tokenFor("app", "other")),
      as("app", { exp: 1 }),
    ];
    for (const stranger of strangers)
      await expect(stranger("GET state/ledger-end")).rejects.toMatchObject({ status: 401 });
    await expect(as("nobody")("GET state/ledger-end")).rejects.toMatchObject({ status: 403 });
    expect((await as("app")("GET authenticated-user")).user.id).toBe("app");
  });

  test("a user acts and reads only as its own parties", async () => {
    const app = as("app");
    const { updateId } = await app("commands/submit-and-wait", envelope(bank, cashOf(bank, alice)));
    const requestsOf = (party) => [
      ["commands/submit-and-wait", envelope(party, cashOf(party))],
      ["commands/async/submit", { ...envelope(bank, cashOf(bank)), readAs: [party] }],
      [
        "commands/submit-and-wait-for-transaction",
        { commands: envelope(bank, cashOf(bank)), transactionFormat: changesOf(party) },
      ],
      ["commands/completions", { parties: [party] }],
      ["state/active-contracts", { filter: seenBy(party) }],
      ["state/active-contracts-page", { eventFormat: party === bank ? seenBy(bank) : { filtersForAnyParty: {} } }],
      ["updates", { updateFormat: { includeReassignments: seenBy(party) } }],
      [`GET updates/transaction-tree-by-id/${updateId}?parties=${party}`],
      [`GET parties/${party}`],
      [party === bank ? "GET users/app" : "GET users"],
    ];
    for (const request of requestsOf(bank)) await app(...request);
    for (const request of requestsOf(alice))
      await expect(app(...request)).rejects.toMatchObject({ status: 403, code: "NA" });
    expect(sandbox.explain()).toMatch(/app has no right to administer/);
  });
});
