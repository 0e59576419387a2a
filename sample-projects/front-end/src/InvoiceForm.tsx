import { Invoice } from "@daml.js/model/invoices/Invoices";
import { compare } from "@daml.js/model/runtime/numeric";
import { useSubmit } from "@daml.js/model/runtime/react";
import { type FormEvent, type ReactElement, useState } from "react";
import { explain } from "./explain";
import { Field } from "./Field";
import { formatAmount, nameOf } from "./format";
import type { Notice } from "./NoticeBar";

interface Props {
  me: string;
  parties: readonly string[];
  debtors: readonly string[];
  notify: (notice: Notice) => void;
}

type Problems = Partial<Record<keyof Invoice, string>>;

function problemsIn(fields: Record<string, string>): Problems {
  // A template is a Standard Schema, which any form library takes too.
  const { issues = [] } = Invoice["~standard"].validate(fields);
  const problems: Problems = Object.fromEntries(issues.map(({ path, message }) => [path[0], message]));
  // The schema knows the types. Only the ledger runs the model's `ensure`, so the form repeats it.
  if (!problems.amount && compare(fields.amount, "0") <= 0) problems.amount = "Enter an amount above zero.";
  return problems;
}

export function InvoiceForm({ me, parties, debtors, notify }: Props): ReactElement {
  const { transact, isPending } = useSubmit();
  const [problems, setProblems] = useState<Problems>({});
  // From a save to the next edit, so that the second half of a double click does not submit the emptied form.
  const [isSaved, setSaved] = useState(false);

  function edited({ target }: FormEvent): void {
    setSaved(false);
    setProblems({ ...problems, [(target as HTMLInputElement).name]: undefined });
  }

  async function create(event: FormEvent<HTMLFormElement>): Promise<void> {
    event.preventDefault();
    if (isPending || isSaved) return;
    const form = event.currentTarget;
    const typed = [...new FormData(form)].map(([name, value]) => [name, String(value).trim()]);
    const fields = { ...Object.fromEntries(typed), issuer: me };
    const found = problemsIn(fields);
    setProblems(found);
    const invalid = [...form.querySelectorAll<HTMLInputElement>("[name]")].find(({ name }) => name in found);
    if (invalid) return invalid.focus();

    try {
      const invoice = Invoice.decode(fields);
      const receipt = await transact([Invoice.create(invoice)]);
      notify({
        text: `Sent an invoice for ${formatAmount(invoice.amount)} to ${nameOf(invoice.debtor, parties)}.`,
        receipt,
      });
      form.reset();
      setSaved(true);
    } catch (problem) {
      // What was typed stays in the form.
      notify({ text: explain(problem), isProblem: true });
    }
  }

  return (
    <form className="card" aria-labelledby="new-invoice" onSubmit={create} onChange={edited}>
      <h2 id="new-invoice">New invoice</h2>
      <Field label="Debtor" name="debtor" problem={problems.debtor}>
        {(props) => (
          <select {...props}>
            <option value="">Choose…</option>
            {debtors.map((party) => (
              <option key={party} value={party}>
                {nameOf(party, parties)}
              </option>
            ))}
          </select>
        )}
      </Field>
      <Field label="Amount" name="amount" problem={problems.amount}>
        {(props) => <input {...props} inputMode="decimal" autoComplete="off" readOnly={isPending} />}
      </Field>
      <Field label="Memo" name="memo" problem={problems.memo}>
        {(props) => <input {...props} autoComplete="off" readOnly={isPending} />}
      </Field>
      <button aria-disabled={isPending || isSaved}>{isPending ? "Saving…" : isSaved ? "Saved" : "Create"}</button>
    </form>
  );
}
