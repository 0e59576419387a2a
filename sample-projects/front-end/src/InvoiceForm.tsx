import { Invoice } from "@daml.js/model/invoices/Invoices";
import { useForm } from "@tanstack/react-form";
import type { ReactElement } from "react";

interface Props {
  issuer: string;
  /** Resolves to whether the ledger accepted it. */
  onSubmit: (invoice: Invoice) => Promise<boolean>;
}

export function InvoiceForm({ issuer, onSubmit }: Props): ReactElement {
  const form = useForm({
    defaultValues: { issuer, debtor: "", amount: "", memo: "" },
    // The template is a Standard Schema, so it checks the form as it is.
    validators: { onSubmit: Invoice },
    async onSubmit({ value, formApi }) {
      if (await onSubmit(Invoice.decode(value))) formApi.reset();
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
