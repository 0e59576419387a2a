import { Invoice } from "@daml.js/model/invoices/Invoices";
import type { Contract } from "@daml.js/model/runtime";
import { useContracts } from "@daml.js/model/runtime/react";
import { type ReactElement, useState } from "react";
import { explain } from "./explain";
import { formatTotal } from "./format";
import { InvoiceForm } from "./InvoiceForm";
import { InvoiceRow } from "./InvoiceRow";
import { type Notice, NoticeBar } from "./NoticeBar";

const captions = { loading: "Loading…", live: "Live", reconnecting: "Reconnecting…", failed: "Not connected" };

export function Invoices({ me, parties }: { me: string; parties: readonly string[] }): ReactElement {
  const { status, contracts, error, retry } = useContracts(Invoice);
  const [notice, setNotice] = useState<Notice>();

  // A closed invoice keeps its row, and a new one goes last. Otherwise another row would slide under the pointer.
  const [rows, setRows] = useState<readonly Contract<Invoice>[]>([]);
  const [shown, open] = [rows, contracts].map((list) => new Set(list.map(({ contractId }) => contractId)));
  const added = contracts.filter(({ contractId }) => !shown.has(contractId));
  if (added.length > 0) setRows([...rows, ...added]);

  const isKnown = status === "live" || status === "reconnecting";
  const total = (role: "debtor" | "issuer"): string =>
    isKnown ? formatTotal(contracts.flatMap(({ payload }) => (payload[role] === me ? payload.amount : []))) : "–";
  // A user who may not list the ledger's parties still knows those on their invoices.
  const others = new Set([...parties, ...rows.flatMap(({ payload }) => [payload.issuer, payload.debtor])]);
  others.delete(me);

  return (
    <>
      <dl className="totals">
        <div className="card">
          <dt>You owe</dt>
          <dd>{total("debtor")}</dd>
        </div>
        <div className="card">
          <dt>You are owed</dt>
          <dd>{total("issuer")}</dd>
        </div>
      </dl>

      <InvoiceForm me={me} parties={parties} debtors={[...others]} notify={setNotice} />

      <section className="card">
        <header>
          <h2>Your invoices</h2>
          <p role="status" className={status}>
            {captions[status]}
          </p>
        </header>
        {status === "failed" && (
          <p role="alert" className="banner">
            {explain(error)} <button onClick={retry}>Try again</button>
          </p>
        )}
        {status === "live" && rows.length === 0 && <p className="empty">No open invoices.</p>}
        <ul>
          {rows.map((row) => (
            <InvoiceRow
              key={row.contractId}
              me={me}
              parties={parties}
              contract={row}
              isOpen={open.has(row.contractId)}
              notify={setNotice}
            />
          ))}
        </ul>
      </section>

      <NoticeBar notice={notice} onDismiss={() => setNotice(undefined)} />
    </>
  );
}
