import { Invoice } from "@daml.js/model/invoices/Invoices";
import type { Contract } from "@daml.js/model/runtime";
import { useSubmit } from "@daml.js/model/runtime/react";
import { controllers } from "@daml.js/model/runtime/roles";
import { type ReactElement, useState } from "react";
import { explain } from "./explain";
import { formatAmount, nameOf, shorten } from "./format";
import type { Notice } from "./NoticeBar";

interface Props {
  contract: Contract<Invoice>;
  isOpen: boolean;
  me: string;
  parties: readonly string[];
  notify: (notice: Notice) => void;
}

export function InvoiceRow({ contract: { contractId, payload }, isOpen, me, parties, notify }: Props): ReactElement {
  const { transact, isPending } = useSubmit();
  const [isSettled, setSettled] = useState(false);
  // The model says who may settle. Where it cannot tell, the button shows and the ledger decides.
  const maySettle = controllers(Invoice.Settle, payload)?.every((party) => party === me) ?? true;

  const amount = formatAmount(payload.amount);
  const other =
    payload.issuer === me ? `to ${nameOf(payload.debtor, parties)}` : `from ${nameOf(payload.issuer, parties)}`;
  const memo = payload.memo || "Invoice";
  const title = `${shorten(memo)}, ${amount} ${other}`;
  const action = isPending ? "Settling…" : isSettled ? "Settled" : isOpen ? "Settle" : "Closed";

  async function settle(): Promise<void> {
    if (isPending || isSettled) return;
    if (!isOpen) return notify({ text: `Already settled or withdrawn: ${title}.` });
    try {
      const receipt = await transact([Invoice.Settle.exercise(contractId, {})]);
      setSettled(true);
      notify({ text: `Settled: ${title}.`, receipt });
    } catch (problem) {
      notify({ text: `${title}: ${explain(problem)}`, isProblem: true });
    }
  }

  return (
    <li className={isOpen ? undefined : "closed"}>
      <p>
        <strong title={memo}>{memo}</strong> <small>{other}</small>
      </p>
      <span className="amount">{amount}</span>
      {maySettle ? (
        // A `disabled` button would lose the focus.
        <button aria-label={`${action}: ${title}`} aria-disabled={action !== "Settle"} onClick={settle}>
          {action}
        </button>
      ) : (
        <small className="state">{isOpen ? "Unpaid" : "Closed"}</small>
      )}
    </li>
  );
}
