// What the scenarios cannot show on every node: older nodes, odd answers and bad arguments.
import { LedgerServer } from "../../build/ledger-server/server.js";
import { Rejection } from "../../dist/runtime/memory/rejection.js";
import { damlYaml, project } from "../support/files.js";
import { generateFrom } from "../support/generated.js";
import { typeErrors } from "../support/processes.js";

const template = "template Loan with p : Party where signatory p";
const pinnedId = "ab".repeat(32);
let generated, createAdmin, server, admin;

beforeAll(async () => {
  generated = await generateFrom({
    ...project("old", damlYaml("shelf", "1.9.0"), { Shelf: template }),
    ...project("new", damlYaml("shelf", "1.10.0"), { Shelf: template }),
    ...project("desk", damlYaml("desk", "1.0.0"), { Desk: template }),
    ...project("units", damlYaml("units", "1.0.0"), { Units: "data Gram = Gram with n : Int" }),
    "daml-codegen.yaml": `input: [old, new, desk, units]\npackage-id: { desk-1.0.0: "${pinnedId}" }\n`,
  });
  ({ createAdmin } = await generated.load("runtime/admin.js"));
});
beforeEach(async () => {
  server = await new LedgerServer({}).start();
  admin = createAdmin({ url: server.url, retryDelay: 1 });
});
afterEach(() => server.close());

const store = (id, name, version, isVetted = true) =>
  server.node.packages.stored.set(id, {
    dalf: { id, name, version },
    vettedOn: isVetted ? server.state.synchronizers : [],
  });

async function statuses(options) {
  const { packages, ok } = await admin.checkModel(options);
  return { ok, ...Object.fromEntries(packages.map(({ name, version, status }) => [`${name}-${version}`, status])) };
}

describe("checkModel", () => {
  test("needs the newest version of each package that has templates, and no older one", async () => {
    store(pinnedId, "desk", "1.0.0");
    store("01", "shelf", "1.9.0");
    const older = { "desk-1.0.0": "present", "shelf-1.9.0": "present", "shelf-1.10.0": "missing" };
    expect(await statuses()).toEqual({ ...older, ok: false });
    server.node.packages.stored.delete("01");
    store("02", "shelf", "1.10.0");
    expect(await statuses()).toEqual({ ...older, ok: true, "shelf-1.9.0": "missing", "shelf-1.10.0": "present" });
    expect(await admin.checkModel()).toMatchObject({ hasNewer: false, messages: [] });
  });

  test("lists newer versions in order, but not those that are unvetted or of a longer name", async () => {
    for (const version of ["1.10.0", "1.100.0", "1.11.0"]) store(version, "shelf", version);
    store("unvetted", "shelf", "3.0.0", false);
    store("other", "shelf-tests", "4.0.0");
    const { packages, ok, hasNewer, messages } = await admin.checkModel({ packages: ["shelf"] });
    expect([ok, hasNewer, packages.flatMap(({ newerVersions }) => newerVersions)]).toEqual([
      true,
      true,
      ["1.11.0", "1.100.0"],
    ]);
    expect(messages).toEqual(["The ledger has shelf 1.100.0, but the code is from 1.10.0: generate it again."]);
  });

  test("is content with a later version alone, as commands and filters name a package without its version", async () => {
    store("later", "desk", "1.8.0", false);
    expect(await statuses({ packages: ["desk"] })).toEqual({ ok: false, "desk-1.0.0": "missing" });
    store("later", "desk", "1.8.0");
    expect(await admin.checkModel({ packages: ["desk"] })).toMatchObject({
      ok: true,
      hasNewer: true,
      messages: ["The ledger has desk 1.8.0, but the code is from 1.0.0: generate it again."],
    });
    store("rebuilt", "desk", "1.0.0");
    expect(await statuses({ packages: ["desk"] })).toEqual({ ok: false, "desk-1.0.0": "different" });
  });

  test("tells an unvetted package and another build from a missing one", async () => {
    store(pinnedId, "desk", "1.0.0", false);
    expect(await statuses({ packages: ["desk"] })).toEqual({ ok: false, "desk-1.0.0": "unvetted" });
    store("rebuilt", "desk", "1.0.0");
    expect(await statuses({ packages: ["desk"] })).toEqual({ ok: false, "desk-1.0.0": "different" });
    await expect(admin.checkModel({ packages: ["dsek"] })).rejects.toThrow('"dsek"');
  });

  test.each([
    [{ validFromInclusive: "2999-01-01T00:00:00Z" }, "unvetted"],
    [{ validUntilExclusive: "2001-01-01T00:00:00Z" }, "unvetted"],
    [{ validFromInclusive: "2001-01-01T00:00:00Z", validUntilExclusive: null }, "present"],
  ])("heeds the time for which a package is vetted: %j", async (period, status) => {
    store(pinnedId, "desk", "1.0.0");
    const packages = [{ packageId: pinnedId, packageName: "desk", packageVersion: "1.0.0", ...period }];
    server.fail("package-vetting/list", () => ({ vettedPackages: [{ synchronizerId: "test::1220", packages }] }));
    expect((await statuses())["desk-1.0.0"]).toBe(status);
  });

  test("on a node with no list of vetted packages, checks ids and does not guess at names", async () => {
    delete server.routes["POST package-vetting/list"];
    store(pinnedId, "desk", "1.0.0");
    expect(await statuses()).toMatchObject({ ok: false, "desk-1.0.0": "present", "shelf-1.10.0": "unknown" });
  });
});

describe("an option that an older node drops", () => {
  const external = { publicKey: new Uint8Array(32), sign: () => new Uint8Array(64) };
  const changes = () => server.requests.filter(({ body }) => body?.rights).length;
  const runAs33 = () => (server.routes["GET version"] = () => ({ version: "3.3.0-SNAPSHOT" }));

  function ignoreUserIds() {
    const topology = { partyId: "carol::1220", multiHash: "AAAA", topologyTransactions: [] };
    server.fail("parties", () => ({ partyDetails: { party: "bob::1220" } }));
    server.fail("parties/external/generate-topology", () => topology);
    server.fail("parties/external/allocate", () => ({}));
  }

  test("the user gets the right to a new party all the same", async () => {
    ignoreUserIds();
    await admin.createUser({ id: "app" });
    await admin.allocateParty("bob", { userId: "app" });
    await admin.allocateExternalParty("carol", { ...external, userId: "app" });
    expect((await admin.getRights("app")).actAs).toEqual(["bob::1220", "carol::1220"]);
  });

  test("a right that the node has granted is not granted again, which only an admin may", async () => {
    await admin.allocateParty("bob", { userId: "participant_admin" });
    expect(changes()).toBe(0);
  });

  test("where the right cannot be granted, the error names the party that was made", async () => {
    ignoreUserIds();
    await expect(admin.allocateParty("bob", { userId: "nobody" })).rejects.toThrow("bob::1220 was allocated");
  });

  test("Canton 3.3 is not sent what it would do otherwise than asked", async () => {
    runAs33();
    const [synchronizerId] = server.state.synchronizers;
    await expect(admin.uploadDar(new Uint8Array(9), { vet: false })).rejects.toThrow("would ignore `vet: false`");
    await expect(admin.allocateParty("a", { synchronizerId: "other::1" })).rejects.toThrow("ignore `synchronizerId`");
    expect(server.requests.filter(({ route }) => route === "packages" || route === "parties")).toEqual([]);
    expect(await admin.allocateParty("a", { synchronizerId })).toMatch(/^a::/);
  });
});

test("every right is shown and can be revoked, also one of a kind that is newer than this client", async () => {
  const unknown = { kind: { CanAuditAs: { value: { party: "p::1" } } } };
  await admin.createUser({ id: "leaver", actAs: ["p::1"], actAsAnyParty: true });
  server.node.accounts.grant("leaver", [{ kind: "CanAuditAs", party: "p::1" }]);
  const rights = await admin.getRights("leaver");
  expect(rights).toMatchObject({ actAs: ["p::1"], actAsAnyParty: true, other: [unknown] });
  // The sandbox does not know that kind, so it would refuse the request.
  server.fail("users/leaver/rights", () => ({}));
  await admin.revokeRights("leaver", rights);
  const { rights: revoked } = server.requests.at(-1).body;
  expect(revoked).toEqual(expect.arrayContaining([unknown, { kind: { CanActAsAnyParty: { value: {} } } }]));
  expect(revoked).toHaveLength(3);
});

test("users are listed to the last page, and a read that fails for a moment is tried again", async () => {
  const ids = [..."abcdefg"];
  for (const id of ids) await admin.createUser({ id });
  server.fail(
    "users",
    (usual) => usual(),
    (_usual, response) => void response.destroy(),
  );
  expect((await admin.listUsers()).map(({ id }) => id)).toEqual([...ids, "participant_admin"]);
});

test("a change is sent once, even where the node says to try again", async () => {
  server.fail("users", () => Promise.reject(new Rejection("SERVICE_NOT_RUNNING", 1, "Starting")));
  await expect(admin.createUser({ id: "a" })).rejects.toMatchObject({
    name: "LedgerError",
    hint: expect.stringContaining("getUser"),
  });
  expect(server.requests).toHaveLength(1);
});

test.each([
  ["a right that does not exist", () => admin.revokeRights("a", { canActAs: ["p::1"] }), "canActAs"],
  ["one party in place of a list", () => admin.grantRights("a", { actAs: "p::1" }), "is no right"],
  ["a party's name alone", () => admin.createUser({ id: "a", actAs: ["alice"] }), "whole id"],
  ["an id that would lead to another route", () => admin.deleteUser(".."), "Expected an id"],
  ["a path in place of bytes", () => admin.uploadDar("model.dar"), "bytes"],
  ["an update of nothing", () => admin.updateUser("a", {}), "primaryParty"],
])("%s is refused before anything is sent", async (_name, call, message) => {
  await expect(call()).rejects.toThrow(message);
  expect(server.requests).toEqual([]);
});

test("without a token, the current user needs a userId", async () => {
  await expect(admin.currentUser()).rejects.toMatchObject({ hint: expect.stringContaining("createAdmin") });
});

test("options take undefined, and those of createLedger fit", async () => {
  const snippet = `
    import { createAdmin } from "@daml.js/model/runtime/admin";
    import type { LedgerOptions } from "@daml.js/model/runtime/ledger";
    declare const options: LedgerOptions, no: undefined;
    createAdmin(options);
    const admin = createAdmin({ url: "", token: no, userId: no, fetch, retries: no });
    const { id, actAs, primaryParty } = await admin.currentUser({ signal: no });
    await admin.createUser({ id, actAs, primaryParty, readAs: no, participantAdmin: no });
    await admin.grantRights(id, await admin.getRights(id));
    await admin.allocateParty("a", { synchronizerId: no, userId: no });
    await admin.checkModel({ packages: no, synchronizerId: no });
    declare const key: CryptoKey;
    await admin.allocateExternalParty("a", { publicKey: "", sign: ({ hash }) => crypto.subtle.sign("Ed25519", key, hash) });
    // @ts-expect-error
    await admin.uploadDar("model.dar");`;
  expect(await typeErrors(generated.install(), snippet, { exactOptionalPropertyTypes: true })).toBe("");
});
