import { Invoice } from "@daml.js/model/invoices/Invoices";
import type { Contract, ContractId } from "@daml.js/model/runtime";
import { fieldsOf } from "@daml.js/model/runtime/reflect";
import type { ReactElement } from "react";

interface Props {
  contracts: readonly Contract<Invoice>[];
  onSettle: (id: ContractId<Invoice>) => void;
}

// The columns come from the model, so a new field shows without a change here.
const columns = fieldsOf(Invoice).map(({ name }) => name as keyof Invoice);

export function InvoiceTable({ contracts, onSettle }: Props): ReactElement {
  return (
    <table>
      <thead>
        <tr>
          {columns.map((column) => (
            <th key={column}>{column}</th>
          ))}
          <td />
        </tr>
      </thead>
      <tbody>
        {contracts.map(({ contractId, payload }) => (
          <tr key={contractId}>
            {columns.map((column) => (
              <td key={column}>{payload[column] ?? "–"}</td>
            ))}
            <td>
              <button onClick={() => onSettle(contractId)}>Settle</button>
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
