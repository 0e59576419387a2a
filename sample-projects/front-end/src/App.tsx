import { createLedger } from "@daml.js/model/runtime/ledger";
import { LedgerProvider } from "@daml.js/model/runtime/react";
import { type FormEvent, type ReactElement, useMemo, useState } from "react";
import { Invoices } from "./Invoices";

export function App(): ReactElement {
  const [{ party, token }, setLogin] = useState({ party: "alice", token: "" });
  const ledger = useMemo(
    () => createLedger({ url: "", actAs: [party], token, userId: token ? undefined : "invoices" }),
    [party, token],
  );

  const logIn = (event: FormEvent<HTMLFormElement>): void => {
    event.preventDefault();
    const fields = new FormData(event.currentTarget);
    setLogin({ party: String(fields.get("party")), token: String(fields.get("token")) });
  };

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
      <LedgerProvider ledger={ledger}>
        <Invoices key={party} party={party} />
      </LedgerProvider>
    </main>
  );
}
