import { sum } from "@daml.js/model/runtime/numeric";

// Given a string, it keeps every digit. `Number(amount)` would not.
const amounts = new Intl.NumberFormat("en", { minimumFractionDigits: 2, maximumFractionDigits: 10 });

export const formatAmount = (amount: string): string => amounts.format(amount as Intl.StringNumericLiteral);

export function formatTotal(values: readonly string[]): string {
  try {
    return formatAmount(sum(values));
  } catch {
    // A sum overflows as it does on the ledger, and anyone may send an invoice for the largest Decimal.
    return "Too large";
  }
}

/** A party's id is `name::fingerprint`, and anyone may choose any name. So a stranger or a namesake shows its whole id. */
export function nameOf(party: string, known: readonly string[]): string {
  const [name] = party.split("::");
  const namesakes = known.filter((other) => other.split("::")[0] === name);
  return namesakes.length === 1 && namesakes[0] === party ? name : party;
}

export const shorten = (text: string): string => text.replace(/^(.{40}).+/su, "$1…");
