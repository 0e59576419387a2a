import { createLedger } from "@daml.js/model/runtime/ledger";
import { LedgerProvider } from "@daml.js/model/runtime/react";
import { type ReactElement, useMemo } from "react";
import { explain } from "./explain";
import { nameOf } from "./format";
import { Invoices } from "./Invoices";
import { useSession } from "./session";
import { TokenForm } from "./TokenForm";

export function App(): ReactElement {
  const { connection, parties, error, party, actAs, setToken, retry } = useSession();
  // Another ledger object is another login: every list starts anew.
  const ledger = useMemo(() => createLedger({ ...connection, actAs: party ? [party] : [] }), [connection, party]);
  const mayAct = party !== undefined && parties?.own.includes(party);

  return (
    <main>
      <header>
        <h1>Invoices</h1>
        <label>
          Acting as
          <select value={mayAct ? party : ""} onChange={(event) => actAs(event.target.value)}>
            {!mayAct && <option value="">Choose a party</option>}
            {parties?.own.map((id) => (
              <option key={id} value={id}>
                {nameOf(id, parties.all)}
              </option>
            ))}
          </select>
        </label>
      </header>

      {error !== undefined && (
        <p role="alert" className="banner">
          {explain(error)} <button onClick={retry}>Try again</button>
        </p>
      )}
      {parties && !mayAct && (
        <p role="alert" className="banner">
          {party ? `You cannot act as “${party}” on this ledger. Choose a party above.` : "This ledger has no parties."}
        </p>
      )}
      {parties && party && mayAct && (
        <LedgerProvider ledger={ledger}>
          <Invoices key={party} me={party} parties={parties.all} />
        </LedgerProvider>
      )}
      <TokenForm hasToken={connection.token !== undefined} onChange={setToken} />
    </main>
  );
}
