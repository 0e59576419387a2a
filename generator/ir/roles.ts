import type { Clause, PartyField } from "./model.js";
import { unmangle } from "./names.js";

const printField = (field: PartyField): string =>
  unmangle(field.replace(/^view\./, "(view this).").replace(/^this\./, ""));

/** The clause as its author wrote it, or else its fields. Compiled code that is not plain has neither. */
export const printClause = (clause: Clause | undefined): string | undefined =>
  clause?.text || clause?.fields?.map(printField).join(", ");
