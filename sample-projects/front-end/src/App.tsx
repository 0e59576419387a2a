import { Invoice } from "@daml.js/model/invoices/Invoices";
import type { Command } from "@daml.js/model/runtime";
import { createLedger } from "@daml.js/model/runtime/ledger";
import { type FormEvent, type ReactElement, useMemo, useState } from "react";
import { explain } from "./explain";
import { InvoiceForm } from "./InvoiceForm";
import { InvoiceTable } from "./InvoiceTable";
import { useContracts } from "./useContracts";

export function App(): ReactElement {
  const [{ party, token }, setLogin] = useState({ party: "alice", token: "" });
  const [refusal, setRefusal] = useState<unknown>();
  const ledger = useMemo(
    () => createLedger({ url: "", actAs: [party], token, userId: token ? undefined : "invoices" }),
    [party, token],
  );
  const { contracts, failure } = useContracts(ledger, Invoice);

  const submit = async (command: Command): Promise<boolean> => {
    setRefusal(undefined);
    try {
      await ledger.submit(command);
      return true;
    } catch (thrown) {
      setRefusal(thrown);
      return false;
    }
  };

  const logIn = (event: FormEvent<HTMLFormElement>): void => {
    event.preventDefault();
    const fields = new FormData(event.currentTarget);
    setLogin({ party: String(fields.get("party")), token: String(fields.get("token")) });
    setRefusal(undefined);
  };

  const problem = refusal ?? failure;
  return (
    <main>
      <header>
        <h1>Invoices</h1>
        <form onSubmit={logIn}>
          <label>
            Party <input name="party" defaultValue={party} required />
          </label>
          <label>
            Token <input name="token" type="password" placeholder="if the ledger wants one" />
          </label>
          <button>Switch</button>
        </form>
      </header>
      {problem !== undefined && <p role="alert">{explain(problem)}</p>}
      <InvoiceTable contracts={contracts} onSettle={(id) => submit(Invoice.Settle.exercise(id, {}))} />
      <InvoiceForm key={party} issuer={party} onSubmit={(invoice) => submit(Invoice.create(invoice))} />
    </main>
  );
}
