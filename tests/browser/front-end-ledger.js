// A ledger for the tests of the front-end sample, which need slow answers, refusals and tokens to order.
import { createHmac } from "node:crypto";
import { LedgerServer } from "../../build/ledger-server/server.js";

const templateId = "#invoices:Invoices:Invoice";
const submitRoute = "commands/submit-and-wait-for-transaction";

const rules = {
  signatories: ({ issuer }) => [issuer],
  observers: ({ debtor }) => [debtor],
  ensure: ({ amount }) => Number(amount) > 0,
  choices: { Settle: { controllers: ({ debtor }) => [debtor] } },
};

/** It has four parties and two invoices. With a `secret` it asks for tokens. */
export async function startFrontEndLedger({ secret } = {}) {
  const ledger = new LedgerServer({ [templateId]: rules }, { checksParties: true, secret });
  const { accounts, state } = ledger.node;
  const allocate = (name) => accounts.allocate(name, state.synchronizers[0]);
  const parties = Object.fromEntries(["alice", "bob", "carol", "dana"].map((name) => [name, allocate(name)]));
  const active = () => state.activeAt(state.end);
  const open = () => active().map(({ value }) => value.json);

  Object.assign(ledger, {
    parties,
    open,
    openMemos: () => open().map(({ memo }) => memo),
    lastUpdateId: () => state.updates.at(-1).updateId,
    submissions: () => ledger.requests.filter(({ route }) => route === submitRoute).length,

    issue(issuer, debtor, amount, memo) {
      const createArguments = { issuer: parties[issuer], debtor: parties[debtor], amount, memo };
      ledger.commit({ actAs: [parties[issuer]], commands: [{ CreateCommand: { templateId, createArguments } }] });
    },

    settle(memo) {
      const { contractId, value } = active().find((contract) => contract.value.json.memo === memo);
      const ExerciseCommand = { templateId, contractId, choice: "Settle", choiceArgument: {} };
      ledger.commit({ actAs: [value.json.debtor], commands: [{ ExerciseCommand }] });
    },

    /** The next command waits until the result is called. */
    holdNextCommand() {
      let release;
      const released = new Promise((resolve) => (release = resolve));
      ledger.fail(submitRoute, (usual) => released.then(() => usual()));
      return release;
    },

    /** Of a new user, who may act as that party and is no administrator. */
    tokenOf(name) {
      accounts.createUser({ id: name, rights: [{ kind: "CanActAs", party: parties[name] }] });
      const parts = [{ alg: "HS256" }, { sub: name }];
      const text = parts.map((part) => Buffer.from(JSON.stringify(part)).toString("base64url")).join(".");
      return `${text}.${createHmac("sha256", secret).update(text).digest("base64url")}`;
    },
  });
  ledger.issue("bob", "alice", "120.50", "Boiler service");
  ledger.issue("alice", "carol", "42.00", "Piano lesson");
  return ledger.start();
}
