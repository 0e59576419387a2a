import { Invoice } from "@daml.js/model/invoices/Invoices";
import { useForm } from "@tanstack/react-form";
import type { ReactElement } from "react";

interface Props {
  issuer: string;
  /** Rejects if the ledger refuses. */
  onSubmit: (invoice: Invoice) => Promise<unknown>;
}

export function InvoiceForm({ issuer, onSubmit }: Props): ReactElement {
  const form = useForm({
    defaultValues: { issuer, debtor: "", amount: "", memo: "" },
    // The template is a Standard Schema, so it checks the form as it is.
    validators: { onSubmit: Invoice },
    async onSubmit({ value, formApi }) {
      const [{ status }] = await Promise.allSettled([onSubmit(Invoice.decode(value))]);
      // A refused invoice stays in the form, to be corrected.
      if (status === "fulfilled") formApi.reset();
    },
  });

  return (
    <form
      aria-label="New invoice"
      onSubmit={(event) => {
        event.preventDefault();
        void form.handleSubmit();
      }}
    >
      {(["debtor", "amount", "memo"] as const).map((name) => (
        <form.Field key={name} name={name}>
          {({ state, handleChange }) => (
            <label>
              {name} <input value={state.value} onChange={(event) => handleChange(event.target.value)} />
              <small>{state.meta.errors[0]?.message}</small>
            </label>
          )}
        </form.Field>
      ))}
      <button>Create</button>
    </form>
  );
}
