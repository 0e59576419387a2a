// Requests about parties, users, packages and rights.
import type { Topic } from "./conversation.js";
import { Coins, coinsDar, notesDar, seenBy, shaped } from "./model.js";

const right = (kind: string, party?: string): object => ({ kind: { [kind]: { value: { party } } } });

export const parties: Topic = async (node) => {
  const { suffix, synchronizerId } = node;
  const alice = await node.party("alice");
  const nobody = alice.replace("alice", "nobody");
  const allocations = {
    "a hint that is taken": { partyIdHint: `alice${suffix}` },
    "no hint": {},
    "a hint with a slash": { partyIdHint: "a/b" },
    "a hint with two colons": { partyIdHint: "a::b" },
    "a hint that is too long": { partyIdHint: "a".repeat(186) },
    "a hint that is a number": { partyIdHint: 5 },
    annotations: { partyIdHint: `noted${suffix}`, localMetadata: { annotations: { "a.b/c": "d" } } },
    "a bad annotation": { partyIdHint: `bad${suffix}`, localMetadata: { annotations: { "a b": "c" } } },
    "an empty annotation": { partyIdHint: `bad${suffix}`, localMetadata: { annotations: { a: "" } } },
    "a resource version": { partyIdHint: `bad${suffix}`, localMetadata: { resourceVersion: "3" } },
    "an unknown user": { partyIdHint: `bad${suffix}`, userId: `nobody${suffix}` },
    "an unknown synchronizer": { partyIdHint: `bad${suffix}`, synchronizerId: `other-${synchronizerId}` },
    "a synchronizer's alias": { partyIdHint: `bad${suffix}`, synchronizerId: "alias" },
  };
  for (const [name, body] of Object.entries(allocations)) await node.ask(name, "parties", { synchronizerId, ...body });
  const queries = {
    "one party": `parties/${alice}`,
    "an unknown party": `parties/${nobody}`,
    "a malformed party": "parties/a%21b",
    "by prefix": `parties?filter-party=alice${suffix}`,
    "a negative page size": "parties?pageSize=-1",
    "too large a page": "parties?pageSize=10001",
    "a page size that is text": "parties?pageSize=few",
    "a bad page token": "parties?pageToken=%21",
    "the participant's id": "parties/participant-id",
    "the synchronizers of a party": `state/connected-synchronizers?party=${alice}`,
    "the synchronizers of an unknown party": `state/connected-synchronizers?party=${nobody}`,
    "no such route": "nothing",
    "a slash at the end": "state/ledger-end/",
    "an empty step": "/state/ledger-end",
  };
  for (const [name, path] of Object.entries(queries)) await node.ask(name, `GET ${path}`);
  await node.ask("another method", "DELETE version");
  const update = (name: string, paths: string[] | undefined, more?: object, party = alice): Promise<unknown> => {
    const partyDetails = { party, localMetadata: { annotations: { a: "b" } }, ...more };
    return node.ask(name, `PATCH parties/${party}`, { partyDetails, updateMask: paths && { paths } });
  };
  await update("annotate", ["local_metadata.annotations"]);
  await update("no mask", undefined);
  await update("an empty mask", []);
  await update("an unknown path", ["colour"]);
  await update("make it remote", ["is_local"], { isLocal: false });
  await update("an old version", ["local_metadata"], { localMetadata: { resourceVersion: "99" } });
  await update("annotate an unknown party", ["local_metadata"], {}, nobody);
};

export const users: Topic = async (node) => {
  const [alice, id] = [await node.party("alice"), `user${node.suffix}`];
  const [acting, reading] = [right("CanActAs", alice), right("CanReadAs", alice)];
  const creations = {
    "a user": { user: { id, primaryParty: alice, metadata: { annotations: { a: "1", b: "2" } } }, rights: [acting] },
    "the same user": { user: { id } },
    "no user": {},
    "no id": { user: { id: "" } },
    "an id with a space": { user: { id: "two words" } },
    "a malformed primary party": { user: { id: `${id}2`, primaryParty: "a!" } },
    "a right with no kind": { user: { id: `${id}2` }, rights: [{}] },
    "a right over a malformed party": { user: { id: `${id}2` }, rights: [right("CanActAs", "a!")] },
    "a right over an unknown party": { user: { id: `${id}3` }, rights: [right("CanActAs", "nobody")] },
  };
  for (const [name, body] of Object.entries(creations)) await node.ask(name, "users", body);
  const overAll = ["CanReadAsAnyParty", "CanExecuteAsAnyParty", "ParticipantAdmin"].map((kind) => right(kind));
  await node.ask("grant", `users/${id}/rights`, { userId: id, rights: [acting, reading, reading, ...overAll] });
  await node.ask("revoke", `PATCH users/${id}/rights`, { userId: id, rights: [acting, right("CanExecuteAs", alice)] });
  await node.ask("grant with no user in the body", `users/${id}/rights`, { rights: [acting] });
  await node.ask("grant to another user than the path's", `users/${id}/rights`, { userId: "other", rights: [] });
  await node.ask("the rights", `GET users/${id}/rights`);
  const update = (name: string, paths: string[], user: object): Promise<unknown> =>
    node.ask(name, `PATCH users/${id}`, { user: { id, ...user }, updateMask: { paths } });
  await update("update", ["is_deactivated", "metadata.annotations"], {
    isDeactivated: true,
    metadata: { annotations: { a: "" } },
  });
  await update("clear the primary party", ["primary_party"], {});
  await update("an old version", ["metadata"], { metadata: { resourceVersion: "99" } });
  await update("an unknown path", ["colour"], {});
  await update("a path twice", ["primary_party", "primary_party"], {});
  await update("another id", ["primary_party"], { id: "other" });
  await node.ask("read", `GET users/${id}`);
  await node.ask("remove", `DELETE users/${id}`);
  for (const route of [`GET users/${id}`, `DELETE users/${id}`]) await node.ask("a removed user", route);
  await node.ask("the rights of a removed user", `GET users/${id}/rights`);
  await node.ask("a malformed id", "GET users/a%20b");
  await node.ask("a negative page size", "GET users?pageSize=-1");
  await node.ask("a bad page token", "GET users?pageToken=%21");
  await node.ask("the caller", "GET authenticated-user");
};

export const packages: Topic = async (node) => {
  const { suffix, synchronizerId } = node;
  const [alice, packageName, optional] = [await node.party("alice"), `notes${suffix}`, ", text: Optional Text"];
  await node.upload("upload", notesDar(node, "1.0.0"));
  await node.upload("upload again", notesDar(node, "1.0.0"), "packages?");
  await node.upload("upload an interface", coinsDar(node));
  const faulty = {
    "a new required field": notesDar(node, "3.0.0", ", text: Text"),
    "an older version with more fields": notesDar(node, "0.9.0", optional),
    "another package of that version": notesDar(node, "1.0.0", optional),
    "an interface in two versions": coinsDar(node, "2.0.0"),
    "half a DAR": notesDar(node, "4.0.0").slice(0, 300),
    text: new TextEncoder().encode("This is no DAR."),
    "no bytes": new Uint8Array(),
  };
  for (const [name, dar] of Object.entries(faulty)) {
    await node.upload(`validate ${name}`, dar, "dars/validate?");
    await node.upload(`upload ${name}`, dar);
  }
  await node.upload("validate an upgrade", notesDar(node, "2.0.0", optional), "dars/validate?");
  await node.ask("store an upgrade", "dars?vetAllPackages=false", notesDar(node, "2.0.0", optional));
  const prefer = (name: string, requirement: object): Promise<unknown> =>
    node.ask(name, "interactive-submission/preferred-packages", {
      packageVettingRequirements: [{ packageName, parties: [alice], ...requirement }],
      synchronizerId,
    });
  await prefer("the preferred package", {});
  await prefer("that of an unknown name", { packageName: "nothing" });
  await prefer("that of an unknown party", { parties: [alice.replace("alice", "nobody")] });
  await prefer("that of no party", { parties: [] });
  const submit = (name: string, more: object): Promise<unknown> => {
    const CreateCommand = { templateId: `#${packageName}:Notes:Note`, createArguments: { owner: alice, ...more } };
    return node.ask(
      name,
      "commands/submit-and-wait",
      new Coins(node).envelope(alice, { CreateCommand }, { commandId: name }),
    );
  };
  await submit("a field of the stored upgrade", { text: "new" });
  await submit("the fields of the vetted version", {});
  await node.upload("vet the upgrade", notesDar(node, "2.0.0", optional));
  await submit("a field of the vetted upgrade", { text: "new" });
  const version = `GET interactive-submission/preferred-package-version?parties=${alice}&synchronizer-id=${synchronizerId}`;
  const { packagePreference } = await node.ask("the preferred version", `${version}&package-name=${packageName}`);
  await node.ask("the version of an unknown name", `${version}&package-name=nothing`);
  await node.ask("the vetted packages", "package-vetting/list", {
    packageMetadataFilter: { packageIds: [packagePreference.packageReference.packageId] },
    topologyStateFilter: { synchronizerIds: [synchronizerId] },
  });
  for (const [name, id] of [
    ["a package", packagePreference.packageReference.packageId],
    ["an unknown package", "ab".repeat(32)],
  ]) {
    await node.ask(name, `GET packages/${id}`);
    await node.ask(`the status of ${name}`, `GET packages/${id}/status`);
  }
};

/** Each kind of user tries each kind of request. It needs a node that takes tokens. */
export const rights: Topic = async (node) => {
  if (!node.hasTokens) return;
  await node.upload("upload", coinsDar(node));
  const [alice, coins] = [await node.party("alice"), new Coins(node)];
  const first = await node.ask("a coin", "commands/submit-and-wait", coins.envelope(alice, coins.create(alice)));
  const offset = first.completionOffset;
  const kinds = ["Nothing", "CanReadAs", "CanExecuteAs", "CanReadAsAnyParty", "ParticipantAdmin", "CanActAs"];
  for (const kind of kinds) {
    const userId = kind + node.suffix;
    const given = kind === "Nothing" ? [] : [right(kind, kind.endsWith("As") ? alice : undefined)];
    await node.ask(`a user with ${kind}`, "users", { user: { id: userId }, rights: given });
    const envelope = (more?: object): object => coins.envelope(alice, coins.create(alice), { userId, ...more });
    const range = { beginExclusive: offset, endInclusive: offset };
    const requests: Record<string, [string, object?]> = {
      contracts: ["state/active-contracts", { activeAtOffset: 0, eventFormat: seenBy(alice) }],
      "anyone's contracts": ["state/active-contracts", { activeAtOffset: 0, eventFormat: { filtersForAnyParty: {} } }],
      updates: ["updates", { ...range, updateFormat: { includeTransactions: shaped(seenBy(alice)) } }],
      completions: ["commands/completions?stream_idle_timeout_ms=1000", { parties: [alice], beginExclusive: offset }],
      "a party": [`GET parties/${alice}`],
      "all parties": [`GET parties?filter-party=${alice}`],
      "the participant": ["GET parties/participant-id"],
      "a party's synchronizers": [`GET state/connected-synchronizers?party=${alice}`],
      "the user itself": [`GET users/${userId}`],
      "another user": ["GET users/participant_admin"],
      "the status of a package": [`GET packages/${"ab".repeat(32)}/status`],
      "a preparation": ["interactive-submission/prepare", envelope({ packageIdSelectionPreference: [] })],
      "another user's command": ["commands/submit-and-wait", envelope({ userId: "other" })],
      "a command": ["commands/submit-and-wait", envelope()],
    };
    for (const [name, [route, body]] of Object.entries(requests))
      await node.ask(`${name}, with ${kind}`, route, body, userId);
  }
  await node.ask("an unknown user", "GET state/ledger-end", undefined, `nobody${node.suffix}`);
};
