import { Invoice } from "@daml.js/model/invoices/Invoices";
import { useContracts, useSubmit } from "@daml.js/model/runtime/react";
import type { ReactElement } from "react";
import { explain } from "./explain";
import { InvoiceForm } from "./InvoiceForm";
import { InvoiceTable } from "./InvoiceTable";

const captions = {
  loading: "Loading…",
  live: "Live",
  reconnecting: "Reconnecting…",
  failed: "Not connected",
};

export function Invoices({ party }: { party: string }): ReactElement {
  const { status, contracts, error, retry } = useContracts(Invoice);
  const { submit, isPending, error: refusal } = useSubmit();

  return (
    <>
      <p role="status" className={status}>
        {captions[status]}
      </p>
      {status === "failed" && (
        <p role="alert">
          {explain(error)} <button onClick={retry}>Try again</button>
        </p>
      )}
      {refusal && <p role="alert">{explain(refusal)}</p>}
      <fieldset disabled={isPending}>
        <InvoiceTable contracts={contracts} onSettle={(id) => submit(Invoice.Settle.exercise(id, {}))} />
        {status === "live" && contracts.length === 0 && <p>No open invoices.</p>}
        <InvoiceForm issuer={party} onSubmit={(invoice) => submit(Invoice.create(invoice))} />
      </fieldset>
    </>
  );
}
