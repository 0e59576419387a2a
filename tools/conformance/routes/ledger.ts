// Requests that submit commands and read the ledger.
import type { Exports } from "../../models.js";
import type { Topic } from "./conversation.js";
import { Coins, coinsDar, seenBy, shaped } from "./model.js";

const forTransaction = "commands/submit-and-wait-for-transaction";
const briefly = "?stream_idle_timeout_ms=500";

export const commands: Topic = async (node) => {
  await node.upload("upload", coinsDar(node));
  const [alice, bob, coins] = [await node.party("alice"), await node.party("bob"), new Coins(node)];
  const { offset } = await node.ask("the ledger's end", "GET state/ledger-end");
  const create = (more?: object): object => coins.envelope(alice, coins.create(alice), more);
  const lasting = (seconds: number): object => ({ DeduplicationDuration: { value: { seconds, nanos: 0 } } });
  // A node's own period may be shorter than this conversation.
  const repeat = { commandId: "first", deduplicationPeriod: lasting(3600) };
  const variations = {
    "a command": { commandId: "first", workflowId: "flow", submissionId: "submission" },
    "the same command": repeat,
    "the same id for other parties": { commandId: "first", actAs: [alice, bob] },
    "a field that the API does not have": { colour: "red" },
    "null for what may be absent": { readAs: null, workflowId: null, disclosedContracts: null },
    "no user": { userId: undefined },
    "a malformed user": { userId: "two words" },
    "no command id": { commandId: undefined },
    "an empty command id": { commandId: "" },
    "a malformed command id": { commandId: "a@b" },
    "a malformed workflow id": { workflowId: "a@b" },
    "no commands": { commands: [] },
    "a command of no kind": { commands: [{}] },
    "a malformed template": { commands: [{ CreateCommand: { templateId: "Coin", createArguments: {} } }] },
    "a create with no arguments": { commands: [{ CreateCommand: { templateId: coins.templateId } }] },
    "a negative number of passes": { tapsMaxPasses: -1 },
    "no acting party": { actAs: [] },
    "actAs left out": { actAs: undefined },
    "a malformed party": { readAs: ["a!"] },
    "an unknown reader": { readAs: [bob.replace("bob", "nobody")] },
    "an unknown second submitter": { actAs: [alice, bob.replace("bob", "nobody")] },
    "an unknown synchronizer": { synchronizerId: `other-${node.synchronizerId}` },
    "a malformed synchronizer": { synchronizerId: "alias" },
    "an unknown preferred package": { packageIdSelectionPreference: ["ab".repeat(32)] },
    "a period of a minute": { deduplicationPeriod: lasting(60) },
    "a negative period": { deduplicationPeriod: lasting(-1) },
    "a period of ten years": { deduplicationPeriod: lasting(315_360_000) },
    "a period from an offset": { deduplicationPeriod: { DeduplicationOffset: { value: offset } } },
    "a period from a negative offset": { deduplicationPeriod: { DeduplicationOffset: { value: -1 } } },
    "a period from a future offset": { deduplicationPeriod: { DeduplicationOffset: { value: 1e12 } } },
    "a least time in the past": { minLedgerTimeAbs: "2001-01-01T00:00:00Z" },
    "a least time that is no time": { minLedgerTimeAbs: "soon" },
    "both least times": { minLedgerTimeAbs: "2001-01-01T00:00:00Z", minLedgerTimeRel: { seconds: 1, nanos: 0 } },
    "a disclosure with no blob": { disclosedContracts: [{ createdEventBlob: "" }] },
    "a disclosure that is none": { disclosedContracts: [{ createdEventBlob: "AAAA" }] },
    "a key to prefetch, of a template that has none": {
      prefetchContractKeys: [{ templateId: coins.templateId, contractKey: {} }],
    },
  };
  for (const [name, more] of Object.entries(variations)) await node.ask(name, "commands/submit-and-wait", create(more));
  for (const [name, body] of Object.entries({ "no body": undefined, "an array": [] }))
    await node.ask(name, "commands/submit-and-wait", body);

  const formats = {
    "no format": undefined,
    effects: shaped(seenBy(alice), "LEDGER_EFFECTS"),
    "the format of a party that sees nothing": shaped(seenBy(bob)),
    "a format with no shape": shaped(seenBy(alice), "UNSPECIFIED"),
    "a format with no party": shaped({ filtersByParty: {} }),
    "a format with no event format": { transactionShape: "TRANSACTION_SHAPE_ACS_DELTA" },
  };
  for (const [name, transactionFormat] of Object.entries(formats))
    await node.ask(name, forTransaction, { commands: create(), transactionFormat });
  const { transactionTree } = await node.ask("a tree", `${forTransaction}-tree`, create());
  const { contractId } = transactionTree.eventsById[0].CreatedTreeEvent.value;
  const spend = coins.envelope(alice, coins.exercise(contractId, "Spend", { part: "1" }));
  const { offset: beginExclusive } = (await node.ask("the tree of a choice", `${forTransaction}-tree`, spend))
    .transactionTree;

  const ping = { templateId: "#canton-builtin-admin-workflow-ping:Canton.Internal.Ping:Ping" };
  const createArguments = { id: "first", initiator: alice, responder: bob };
  for (const [name, party] of Object.entries({ initiator: alice, responder: bob })) {
    const CreateAndExerciseCommand = {
      ...ping,
      createArguments,
      choice: "AbortPing",
      choiceArgument: { anyone: alice },
    };
    await node.ask(
      `a ping by its ${name}`,
      `${forTransaction}-tree`,
      coins.envelope(party, { CreateAndExerciseCommand }),
    );
  }

  await node.ask("a command that does not wait", "commands/async/submit", create(repeat));
  await node.ask("one that Daml refuses", "commands/async/submit", coins.envelope(bob, coins.create(alice)));
  await node.ask("a later command", "commands/submit-and-wait", create());
  const completions = {
    completions: {},
    "those of another party": { parties: [bob] },
    "those of no party": { parties: [] },
    "those past the end": { beginExclusive: 1e12 },
    "those from a negative offset": { beginExclusive: -1 },
  };
  for (const [name, more] of Object.entries(completions))
    await node.ask(name, `commands/completions${briefly}`, {
      userId: coins.userId,
      parties: [alice],
      beginExclusive,
      ...more,
    });
};

export const reads: Topic = async (node) => {
  await node.upload("upload", coinsDar(node));
  const [alice, bob, carol] = [await node.party("alice"), await node.party("bob"), await node.party("carol")];
  const coins = new Coins(node);
  const submit = async (name: string, party: string, command: object, more?: object): Promise<Exports> =>
    (await node.ask(name, forTransaction, { commands: coins.envelope(party, command, more) })).transaction;
  const first = await submit("a coin", alice, coins.create(alice, "5", [bob]));
  const { contractId, templateId: byPackageId } = first.events[0].CreatedEvent;
  const last = await submit("spend it all", alice, coins.exercise(contractId, "Spend", { part: "5" }), {
    workflowId: "flow",
  });
  const { offset, updateId } = last;
  const rest = last.events[1].CreatedEvent.contractId;

  const only = (kind: string, value: object): object => ({ cumulative: [{ identifierFilter: { [kind]: { value } } }] });
  const [templateId, interfaceId] = [coins.templateId, coins.templateId.replace(/Coin$/, "Valued")];
  const views = seenBy(bob, only("InterfaceFilter", { interfaceId, includeInterfaceView: true }));
  const eventFormats = {
    "a signatory": seenBy(alice),
    "an observer": { ...seenBy(bob), verbose: true },
    "a stranger": seenBy(carol),
    "two parties": { filtersByParty: { [alice]: {}, [bob]: {} } },
    "any party": { filtersForAnyParty: only("TemplateFilter", { templateId }) },
    "no party": { filtersByParty: {} },
    "an unknown party": seenBy("nobody"),
    "a malformed party": seenBy("a!"),
    "a blob": seenBy(bob, only("WildcardFilter", { includeCreatedEventBlob: true })),
    "a view, which fails": views,
    "an interface with no view": seenBy(bob, only("InterfaceFilter", { interfaceId })),
    "a package id": seenBy(bob, only("TemplateFilter", { templateId: byPackageId })),
    "an unknown template": seenBy(bob, only("TemplateFilter", { templateId: `${templateId}s` })),
    "an unknown interface": seenBy(bob, only("InterfaceFilter", { interfaceId: templateId })),
    "an unknown package": seenBy(bob, only("TemplateFilter", { templateId: "#nothing:A:B" })),
    "a malformed template": seenBy(bob, only("TemplateFilter", { templateId: "Coin" })),
    "a filter with no template": seenBy(bob, only("TemplateFilter", {})),
    "no format": undefined,
  };
  const range = { beginExclusive: first.offset - 1, endInclusive: offset };
  for (const [name, eventFormat] of Object.entries(eventFormats)) {
    const updateFormat = eventFormat && { includeTransactions: shaped(eventFormat, "LEDGER_EFFECTS") };
    await node.ask(`contracts for ${name}`, "state/active-contracts", { activeAtOffset: offset, eventFormat });
    await node.ask(`updates for ${name}`, "updates", { ...range, updateFormat });
    await node.ask(`one update for ${name}`, "updates/update-by-id", { updateId, updateFormat });
    await node.ask(`events for ${name}`, "events/events-by-contract-id", { contractId, eventFormat });
  }

  const eventFormat = seenBy(alice);
  const updateFormat = { includeTransactions: shaped(eventFormat) };
  const requests: Record<string, [string, object?]> = {
    "an earlier view": ["state/active-contracts", { activeAtOffset: first.offset, eventFormat: views }],
    "contracts at the start": ["state/active-contracts", { activeAtOffset: 0, eventFormat }],
    "contracts at no offset": ["state/active-contracts", { eventFormat }],
    "contracts past the end": ["state/active-contracts", { activeAtOffset: 1e12, eventFormat }],
    "contracts at a negative offset": ["state/active-contracts", { activeAtOffset: -1, eventFormat }],
    "contracts by the older filter": [
      "state/active-contracts",
      { activeAtOffset: offset, filter: eventFormat, verbose: true },
    ],
    "contracts by both": ["state/active-contracts", { activeAtOffset: offset, filter: eventFormat, eventFormat }],
    "verbose beside a format": ["state/active-contracts", { activeAtOffset: offset, eventFormat, verbose: true }],
    "a page": ["state/active-contracts-page", { eventFormat }],
    "a page of no size": ["state/active-contracts-page", { eventFormat, maxPageSize: 0 }],
    "too large a page": ["state/active-contracts-page", { eventFormat, maxPageSize: 1e6 }],
    "a bad page token": ["state/active-contracts-page", { eventFormat, pageToken: "AAAA" }],
    changes: ["updates", { ...range, updateFormat }],
    "changes with no end": [`updates${briefly}`, { beginExclusive: first.offset, updateFormat }],
    "the first change": ["updates?limit=1", { ...range, updateFormat }],
    "changes backwards": ["updates", { ...range, updateFormat, descendingOrder: true }],
    "changes backwards with no end": ["updates", { beginExclusive: 0, updateFormat, descendingOrder: true }],
    "changes by the older filter": ["updates/flats", { ...range, filter: eventFormat, verbose: true }],
    "an end before the start": ["updates", { beginExclusive: offset, endInclusive: first.offset, updateFormat }],
    "an end past the ledger's": ["updates", { ...range, endInclusive: 1e12, updateFormat }],
    "a start past the end": [`updates${briefly}`, { beginExclusive: 1e12, updateFormat }],
    "a format that includes nothing": ["updates", { ...range, updateFormat: {} }],
    "a limit that is text": ["updates?limit=few", { ...range, updateFormat }],
    "an update by offset": ["updates/update-by-offset", { offset, updateFormat }],
    "an update at offset 0": ["updates/update-by-offset", { offset: 0, updateFormat }],
    "an update past the end": ["updates/update-by-offset", { offset: 1e12, updateFormat }],
    "an unknown update": ["updates/update-by-id", { updateId: `1220${"ab".repeat(32)}`, updateFormat }],
    "a malformed update id": ["updates/update-by-id", { updateId: "nothing", updateFormat }],
    "a transaction by id": ["updates/transaction-by-id", { updateId, requestingParties: [bob] }],
    "a transaction by offset": ["updates/transaction-by-offset", { offset, transactionFormat: shaped(eventFormat) }],
    "a transaction for nobody": ["updates/transaction-by-id", { updateId }],
    "a tree by id": [`GET updates/transaction-tree-by-id/${updateId}?parties=${alice}&parties=${bob}`],
    "a tree by offset": [`GET updates/transaction-tree-by-offset/${offset}?parties=${bob}`],
    "a tree for a stranger": [`GET updates/transaction-tree-by-offset/${offset}?parties=${carol}`],
    "events of a malformed id": ["events/events-by-contract-id", { contractId: "nothing", eventFormat }],
    "a contract": ["contracts/contract-by-id", { contractId: rest, queryingParties: [bob] }],
    "an archived contract": ["contracts/contract-by-id", { contractId, queryingParties: [bob] }],
    "a contract for a stranger": ["contracts/contract-by-id", { contractId, queryingParties: [carol] }],
    "a contract for anyone": ["contracts/contract-by-id", { contractId }],
  };
  for (const [name, [route, body]] of Object.entries(requests)) await node.ask(name, route, body);
};
