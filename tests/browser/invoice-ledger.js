import { LedgerServer } from "../../build/ledger-server/server.js";

const templateId = "#invoices:Invoices:Invoice";

/** The test ledger, with the rules of the front-end sample's model and two invoices. */
export async function startInvoiceLedger() {
  const ledger = new LedgerServer({
    [templateId]: {
      signatories: ({ issuer }) => [issuer],
      observers: ({ debtor }) => [debtor],
      ensure: ({ amount }) => Number(amount) > 0,
      choices: { Settle: { controllers: ({ debtor }) => [debtor] } },
    },
  });
  const issue = (issuer, debtor, amount, memo) =>
    ledger.commit({
      actAs: [issuer],
      commands: [{ CreateCommand: { templateId, createArguments: { issuer, debtor, amount, memo } } }],
    });
  issue("bob", "alice", "120.50", "Boiler service");
  issue("alice", "carol", "42.00", "Piano lesson");
  return Object.assign(await ledger.start(), { issue });
}
