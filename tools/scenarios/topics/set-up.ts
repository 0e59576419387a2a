import { deepStrictEqual as same, match, ok } from "node:assert/strict";
import { freshName } from "../../conformance/ledger/participant.js";
import { assemble, dar } from "../../lf-text/index.js";
import { loadGenerated } from "../../models.js";
import { damlYaml, project, scratch } from "../../support/files.js";
import { answerLost, failureOf, Network } from "../mishaps.js";
import { adminOf } from "../outsider.js";
import { purseName } from "../purse-package.js";
import type { Scenario } from "../stage.js";

export const title = "A ledger is set up";

const noRights = {
  actAs: [],
  readAs: [],
  executeAs: [],
  readAsAnyParty: false,
  executeAsAnyParty: false,
  participantAdmin: false,
  identityProviderAdmin: false,
};

/** A package with one data type, and no template. */
function darOf(name: string, version: string): Uint8Array {
  return dar(assemble("module Shelf record Book { title: Text }", { name, version, lf: "2.2" }));
}

const sourceOf = (name: string, version: string): string =>
  scratch(project(".", damlYaml(name, version), { Shelf: "template Loan with p : Party where signatory p" }));

export const scenarios: Record<string, Scenario> = {
  async "an ordinary user learns the node's version, its synchronizers and their own parties"(stage) {
    const { party, options, userId } = await stage.actor();
    const admin = await adminOf(stage, { ...options, userId: stage.participant.authenticated ? undefined : userId });
    match(await (await adminOf(stage, { token: undefined })).version(), /^3\.\d+\./);
    const synchronizers = await admin.listSynchronizers();
    same(synchronizers.map(({ synchronizerId }) => synchronizerId).sort(), stage.participant.synchronizers);
    const user = await admin.currentUser();
    same([user.id, user.actAs.includes(party)], [userId, true]);
  },

  async "a user is made, changed, listed and removed, with rights of every kind"(stage) {
    const admin = await adminOf(stage);
    const [alice, bob] = [await stage.participant.party("alice"), await stage.participant.party("bob")];
    // An id from an identity provider may have characters that mean something in a URL.
    const id = `${freshName("auth0|a+b")}#c@d`;
    same(await admin.getUser(id), undefined);
    const user = { id, primaryParty: alice, isDeactivated: false };
    same(await admin.createUser({ id, primaryParty: alice, actAs: [alice] }), user);
    match((await failureOf(admin.createUser({ id }))).hint!, /getUser/);

    const more = { readAs: [alice, bob], executeAs: [bob], readAsAnyParty: true, executeAsAnyParty: true };
    await admin.grantRights(id, { ...more, actAs: [alice], participantAdmin: true, identityProviderAdmin: false });
    same(await admin.getRights(id), { ...noRights, ...more, actAs: [alice], participantAdmin: true });
    await admin.revokeRights(id, { ...more, actAs: [bob], participantAdmin: true });
    same(await admin.getRights(id), { ...noRights, actAs: [alice] });

    same(await admin.updateUser(id, { isDeactivated: true }), { ...user, isDeactivated: true });
    same(await admin.updateUser(id, { primaryParty: null }), { id, primaryParty: undefined, isDeactivated: true });
    same(await admin.updateUser(id, { primaryParty: alice, isDeactivated: false }), user);
    same(
      (await admin.listUsers()).filter((other) => other.id === id),
      [user],
    );
    await admin.deleteUser(id);
    match((await failureOf(admin.getRights(id))).hint!, /createUser/);
  },

  async "parties are allocated, found by name, and listed over several pages"(stage) {
    const pages: string[] = [];
    const admin = await adminOf(stage, {
      fetch: (url, init) =>
        url.includes("parties?") ? (pages.push(url), fetch(`${url}&pageSize=2`, init)) : fetch(url, init),
    });
    const [synchronizerId] = stage.participant.synchronizers;
    const { id: userId } = await admin.createUser({ id: freshName("clerk") });
    const prefix = freshName("crew");
    same(await admin.getParty(`${prefix}-a`), undefined);
    const parties = [];
    for (const letter of "abcd")
      parties.push(await admin.allocateParty(`${prefix}-${letter}`, { synchronizerId, userId }));
    same(
      await admin.listParties({ prefix }),
      parties.map((party) => ({ party, isLocal: true })),
    );
    ok(pages.length > 1);
    same(
      [(await admin.getParty(`${prefix}-a`))?.party, (await admin.getParty(parties[1]))?.party],
      parties.slice(0, 2),
    );
    same((await admin.getRights(userId)).actAs, parties);
    same(
      (await admin.listSynchronizers({ party: parties[0] })).map((one) => one.synchronizerId),
      [synchronizerId],
    );
    match((await failureOf(admin.allocateParty(`${prefix}-a`, { synchronizerId }))).hint!, /getParty/);
  },

  async "a bad name, synchronizer, user or key is refused, and no party is made"(stage) {
    const admin = await adminOf(stage);
    const [{ synchronizerId, alias }] = await admin.listSynchronizers();
    const name = freshName("fred");
    const withKey = (publicKey: string): Promise<string> =>
      admin.allocateExternalParty(name, { synchronizerId, publicKey, sign: () => "" });
    const mistakes: [() => Promise<unknown>, RegExp][] = [
      [() => admin.allocateParty(`${name}/é`, { synchronizerId }), /only ASCII letters/],
      [() => admin.allocateParty(name, { synchronizerId: alias }), /from `listSynchronizers`/],
      [() => admin.allocateParty(name, { synchronizerId: `other-${synchronizerId}` }), /from `listSynchronizers`/],
      [() => admin.allocateParty(name, { synchronizerId, userId: name }), /createUser/],
      [() => admin.createUser({ id: "two words" }), /does not match/],
      [() => withKey("-----BEGIN PUBLIC KEY-----"), /not as PEM or hex/],
      [() => withKey("ab".repeat(32)), /not as PEM or hex/],
    ];
    for (const [mistake, advice] of mistakes) match((await failureOf(mistake())).message, advice);
    same(await admin.listParties({ prefix: name }), []);
  },

  async "a change whose answer is lost is not repeated"(stage) {
    const network = new Network().plan("parties", answerLost);
    const admin = await adminOf(stage, { fetch: network.fetch });
    const name = freshName("dora");
    const failure = await failureOf(admin.allocateParty(name, { synchronizerId: stage.participant.synchronizers[0] }));
    const allocations = network.answered.filter(([route]) => route === "parties");
    same([failure.kind, allocations], ["connection", [["parties", 200]]]);
    match(failure.hint!, /may have been made/);
    ok(await admin.getParty(name));
  },

  async "with two synchronizers, a change must name one"(stage) {
    stage.needs("two synchronizers");
    const admin = await adminOf(stage);
    match((await failureOf(admin.allocateParty(freshName("erin")))).hint!, /synchronizerId/);
    match((await failureOf(admin.uploadDar(stage.purse.dar))).hint!, /synchronizerId/);
  },

  async "an ordinary user is told which right set-up takes"(stage) {
    stage.needs("tokens for any user");
    const admin = await adminOf(stage, (await stage.actor()).options);
    for (const call of [() => admin.listUsers(), () => admin.allocateParty("mallory")]) {
      const { kind, hint } = await failureOf(call());
      same([kind, hint!.includes("participantAdmin")], ["permission-denied", true]);
    }
  },

  async "code from a DAR finds its package by id, with an ordinary user's token"(stage) {
    const [synchronizerId] = stage.participant.synchronizers;
    await (await adminOf(stage)).uploadDar(new Blob([new Uint8Array(stage.purse.dar)]), { synchronizerId });
    const check = await (await adminOf(stage, (await stage.actor()).options)).checkModel();
    const [{ name, packageId, status }] = check.packages;
    same(
      [check.ok, name, packageId, status],
      [true, purseName(stage.purse), stage.purse.generated.model.packages[0].id, "present"],
    );
  },

  async "code from source finds its package missing, then present, then outdated"(stage) {
    const [synchronizerId, other] = stage.participant.synchronizers;
    const name = freshName("codegen-shelf").replace(/-(?=\w+$)/, "-x");
    const admin = await adminOf(stage);
    const app = await adminOf(stage, (await stage.actor()).options, await loadGenerated([sourceOf(name, "1.9.0")]));
    const findings = async (options = {}): Promise<unknown[]> => {
      const { ok, hasNewer, packages, messages } = await app.checkModel(options);
      return [ok, hasNewer, packages[0].status, packages[0].newerVersions, messages.length];
    };
    const before = await admin.listPackages();
    await admin.uploadDar(darOf(name, "1.9.0"), { vet: false });
    const added = (await admin.listPackages()).filter(
      ({ packageId }) => !before.some((old) => old.packageId === packageId),
    );
    ok(added.some(({ vettedOn }) => vettedOn?.length === 0));
    same(await findings(), [false, false, "missing", [], 1]);

    await admin.uploadDar(darOf(name, "1.9.0"), { synchronizerId });
    same(await findings(), [true, false, "present", [], 0]);
    if (other) same(await findings({ synchronizerId: other }), [false, false, "unvetted", [], 1]);
    await admin.uploadDar(darOf(name, "1.10.0"), { synchronizerId });
    const older = await adminOf(stage, {}, await loadGenerated([sourceOf(name, "1.8.0")]));
    const { ok: isServed, packages } = await older.checkModel();
    same([isServed, packages[0].status], [true, "missing"]);
    same(await findings(), [true, true, "present", ["1.10.0"], 1]);
    match((await failureOf(admin.uploadDar(new Uint8Array(9), { synchronizerId }))).hint!, /bytes of a DAR/);
  },
};
