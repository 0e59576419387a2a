// The ways in which wallets differ and fail, and what an outside key can and cannot send.
import { EventEmitter } from "node:events";
import { failureOf } from "../../build/scenarios/mishaps.js";
import { forbidden, owner } from "../../build/simulation/model.js";
import { hour, minute, never, second, sleep } from "../../build/simulation/time.js";
import { everythingOf } from "../../dist/runtime/memory/reader.js";
import { activeContractsQuery } from "../../dist/runtime/query.js";
import { isUserRejection } from "../../dist/runtime/wallet.js";
import { atDesk, model, order, sending } from "../support/desk.js";

const { Order, Quote, Account } = model;
const create = Order.create(order());

function unwrap({ ok, body }) {
  if (ok) return body;
  throw { code: -32603, message: "Internal error", data: body };
}

/** Each of `methods` is given what a sound wallet would do, and the parameters. */
function walletAt(desk, methods = {}, options = {}) {
  const request = async (method, path, body, query) =>
    unwrap(await desk.transport.request({ method, path, body, query }));
  const execute = async (params) => {
    const commands = { ...params, userId: desk.options.userId };
    const transactionFormat = { eventFormat: everythingOf([owner]), transactionShape: "TRANSACTION_SHAPE_ACS_DELTA" };
    const body = { commands, transactionFormat };
    const { transaction } = await request("POST", "/v2/commands/submit-and-wait-for-transaction", body);
    return { status: "executed", commandId: params.commandId, payload: { updateId: transaction.updateId } };
  };
  const usual = {
    getPrimaryAccount: async () => ({ partyId: owner }),
    ledgerApi: ({ requestMethod, resource, body, query }) =>
      request(requestMethod.toUpperCase(), resource, body, query),
    prepareExecuteAndWait: async (params) => ({ tx: await execute(params) }),
    prepareExecute: execute,
  };
  const provider = Object.assign(new EventEmitter(), {
    prompts: 0,
    async request({ method, params }) {
      if (method === "prepareExecuteAndWait") provider.prompts++;
      return (methods[method] ?? ((act) => act()))(() => usual[method](params), params);
    },
  });
  const ledger = desk.client.createWalletLedger(provider, { userId: desk.options.userId, ...options });
  return { provider, ledger };
}

const failing = (thrown) => () => Promise.reject(thrown);
const overWalletConnect = (cause) => failing(new Error(`RPC error: ${cause.code} - ${cause.message}`, { cause }));

test.each([
  [{ code: 5000, message: "User rejected." }, "refused", true],
  [{ code: 5001, message: "User rejected" }, "refused", true],
  [{ code: 5001, message: "Something broke" }, "unknown-outcome", false],
  [{ code: -32000, message: "Invalid input" }, "refused", false],
])(
  "over WalletConnect, %j is %s",
  atDesk(async (desk, cause, kind, isRejection) => {
    const { ledger } = walletAt(desk, { prepareExecuteAndWait: overWalletConnect(cause) });
    const failure = await failureOf(ledger.submit(create));
    expect([failure.kind, isUserRejection(failure)]).toEqual([kind, isRejection]);
  }),
);

test(
  "a session that has ended is a lost connection, and the command is not sent",
  atDesk(async (desk) => {
    const methods = {
      ledgerApi: failing(new Error("WalletConnect session not established")),
      status: () => ({ connection: { isConnected: false } }),
    };
    const { ledger, provider } = walletAt(desk, methods);
    expect([(await failureOf(ledger.submit(create))).kind, provider.prompts]).toEqual(["connection", 0]);
  }),
);

test.each([
  ["names it", (tx) => tx],
  ["claims it for this command", (tx, commandId) => ({ ...tx, commandId })],
])(
  "another command's transaction is never the result, though the wallet's answer %s",
  atDesk(async (desk, _name, relabel) => {
    let first;
    const prepareExecuteAndWait = async (act, { commandId }) => {
      const { tx } = await act();
      return { tx: first ? relabel(first, commandId) : (first = tx) };
    };
    const { ledger } = walletAt(desk, { prepareExecuteAndWait });
    await ledger.submit(Quote.create(order()));
    const id = await ledger.submit(create);
    expect(await ledger.activeContracts(Order)).toMatchObject([{ contractId: id }]);
  }),
);

describe("a wallet names no period, so its client", () => {
  test(
    "does not ask again for an id that has committed, nor for one whose history is pruned",
    atDesk(async (desk) => {
      const { ledger, provider } = walletAt(desk);
      const { commandId } = await ledger.transact([create]);
      await sleep(hour);
      expect((await failureOf(ledger.submit(create, { commandId }))).kind).toBe("duplicate-command");
      await desk.prune();
      expect((await failureOf(ledger.submit(create, { commandId }))).hint).toContain("not sent again");
      expect(provider.prompts).toBe(1);
    }),
  );

  test(
    "does not ask for other commands under an id on which the user has yet to decide",
    atDesk(async (desk) => {
      const { ledger, provider } = walletAt(desk, { prepareExecuteAndWait: (act) => sleep(2 * minute).then(act) });
      const controller = new AbortController();
      setTimeout(() => controller.abort(), second);
      const { commandId } = await failureOf(ledger.submit(create, { signal: controller.signal }));
      await sleep(minute);
      expect((await failureOf(ledger.submit(Quote.create(order()), { commandId }))).kind).toBe("unknown-outcome");
      await ledger.submit(create, { commandId });
      expect([provider.prompts, desk.node.commits.length]).toEqual([1, 1]);
    }),
  );

  test(
    "does not ask again for a commit that it could not read, once that is pruned",
    atDesk(async (desk) => {
      const { ledger, provider } = walletAt(desk);
      const submit = () => failureOf(ledger.submit(create, { commandId: "mine" }));
      desk.plan(/update-by-id/, async () => ({ ok: false, body: { code: "NA", cause: "", grpcCodeValue: 7 } }));
      expect((await submit()).kind).toBe("unreadable-result");
      await desk.prune();
      expect([(await submit()).hint, provider.prompts]).toEqual([expect.stringContaining("not sent again"), 1]);
    }),
  );

  test(
    "asks once for an id that two ledgers of the wallet submit at once",
    atDesk(async (desk) => {
      const { ledger, provider } = walletAt(desk, { prepareExecuteAndWait: (act) => sleep(minute).then(act) });
      const ledgers = [ledger, desk.client.createWalletLedger(provider, ledger.options)];
      const ids = await Promise.all(ledgers.map((each) => each.submit(create, { commandId: "mine" })));
      expect([ids[1], provider.prompts]).toEqual([ids[0], 1]);
    }),
  );

  test(
    "does not ask again while a request that timed out may still commit",
    atDesk(async (desk) => {
      const timesOut = async (act) => {
        await sleep(minute);
        void sleep(minute).then(act);
        throw { status: "error", error: 2 };
      };
      const { ledger, provider } = walletAt(desk, { prepareExecuteAndWait: timesOut });
      const { commandId } = await failureOf(ledger.submit(create));
      expect((await failureOf(ledger.submit(create, { commandId }))).kind).toBe("unknown-outcome");
      await sleep(minute);
      await ledger.submit(create, { commandId });
      expect([provider.prompts, desk.node.commits.length]).toEqual([1, 1]);
    }),
  );
});

describe("a wallet with only prepareExecute", () => {
  const prepareExecuteAndWait = failing({ code: 4200, message: "Unsupported" });

  test(
    "reports by its event, and the listener is removed",
    atDesk(async (desk) => {
      const emit = (report) => provider.emit("txChanged", report);
      const prepareExecute = (act, { commandId }) => {
        emit({ status: "failed", commandId: "another" });
        act().then(emit, () => emit({ status: "failed", commandId }));
        return null;
      };
      const { ledger, provider } = walletAt(desk, { prepareExecuteAndWait, prepareExecute }, { pollInterval: hour });
      const start = Date.now();
      expect(await ledger.submit(create)).toMatch(/^00/);
      expect((await failureOf(ledger.submit(Order.create(order({ reference: forbidden }))))).kind).toBe("refused");
      expect([Date.now() - start < minute, provider.listenerCount("txChanged")]).toEqual([true, 0]);
    }),
  );

  test(
    "and no events is followed through the completions",
    atDesk(async (desk) => {
      const prepareExecute = (act) => (void sleep(minute).then(act), null);
      const { ledger } = walletAt(desk, { prepareExecuteAndWait, prepareExecute });
      expect((await ledger.transact([create])).updateId).toBe(desk.node.commits[0].updateId);
    }),
  );

  test(
    "that never acts leaves the outcome unknown",
    atDesk(async (desk) => {
      const { ledger } = walletAt(desk, { prepareExecuteAndWait, prepareExecute: never });
      expect((await failureOf(ledger.submit(create))).kind).toBe("unknown-outcome");
    }),
  );
});

test(
  "a list that is too long for a node without pages fails at once, and `node` reads past the wallet",
  atDesk(async (desk) => {
    const accounts = Array.from({ length: 201 }, (_, n) => Account.create({ owner, number: `${n}`, balance: "0" }));
    await desk.direct().submit(accounts);
    const asked = [];
    const ledgerApi = (act, { resource }) => {
      asked.push(resource);
      return resource.endsWith("-page") ? Promise.reject({ code: -32603, data: "HTTP method not allowed" }) : act();
    };
    const failure = await failureOf(walletAt(desk, { ledgerApi }).ledger.activeContracts(Account));
    expect(failure.message).toMatch(/3\.5\.10/);
    expect(asked).toEqual([...new Set(asked)]);

    const { url, fetch } = walletAt(desk).ledger.options;
    const { ledger } = walletAt(desk, { ledgerApi: failing({ code: 4200 }) }, { node: { url, fetch } });
    expect(await ledger.activeContracts(Account)).toHaveLength(201);
    expect(await ledger.submit(create)).toMatch(/^00/);
  }),
);

test(
  "a query's key stays when the ledger learns its account, and no other wallet ledger has it",
  atDesk(async (desk) => {
    const [{ ledger }, other] = [walletAt(desk), walletAt(desk)];
    const { queryKey, queryFn } = activeContractsQuery(ledger, Order);
    await queryFn({});
    expect(ledger.options.actAs).toEqual([owner]);
    expect(activeContractsQuery(ledger, Order).queryKey).toEqual(queryKey);
    expect(activeContractsQuery(other.ledger, Order).queryKey).not.toEqual(queryKey);
    // A counter would start again with each load of the page.
    expect(queryKey[1]).toMatch(/[\da-f]{16}/);
  }),
);

describe("an outside key", () => {
  const refusing = (status, code, cause) => async () => ({ ok: false, status, body: { code, cause } });

  test(
    "prepares with the newer hashing scheme only where the default cannot hash a key",
    atDesk(async (desk) => {
      const cause = "Cannot hash node with serialization version V2 using hashing scheme V2";
      desk.plan(/prepare/, refusing(400, "FAILED_TO_PREPARE_TRANSACTION", cause));
      await desk.signing().submit(Account.create({ owner, number: "A", balance: "0" }));
      await desk.signing().submit(create);
      const schemes = desk.sent(/prepare/).map(({ hashingSchemeVersion }) => hashingSchemeVersion);
      expect(schemes).toEqual([undefined, "HASHING_SCHEME_VERSION_V3", undefined]);
    }),
  );

  test(
    "is told which rights its user needs, and for which party",
    atDesk(async (desk) => {
      desk.plan(/prepare/, refusing(403, "NA", "A security-sensitive error has been received"));
      const { hint } = await failureOf(desk.signing().submit(create));
      expect(hint).toMatch(new RegExp(`read as ${owner}.*\`readAs\` and \`executeAs\``));
    }),
  );

  test(
    "is not asked to sign a createAndExercise",
    atDesk(async (desk) => {
      const asked = [];
      const command = Order.Archive.createAndExercise(order(), {});
      const failure = await failureOf(desk.signing({}, (request) => asked.push(request)).submit(command));
      expect([failure.kind, asked, desk.sent(sending)]).toEqual(["refused", [], []]);
    }),
  );
});
