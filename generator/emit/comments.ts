import type { Choice, Clause, Member, Template } from "../ir/model.js";
import { printType } from "../ir/print.js";
import { printClause } from "../ir/roles.js";
import type { ContractKind } from "./conventions.js";

/** Keeps an author's text from ending the comment, or from passing for a tag or a compiler directive. */
function asText(doc: string): string {
  return doc
    .replace(/[\p{Zl}\p{Zp}]/gu, "\n")
    .replace(/[^\P{Cc}\n]|[\u202a-\u202e\u2066-\u2069]/gu, " ")
    .replaceAll("*/", "*\\/")
    .replace(/^\//gm, "\\/")
    .replace(/^\*/gm, " *")
    .replace(/(?<![\w`])@/g, "\\@");
}

/** The `docs` of a ts-morph structure: the author's comment, and then our own note. */
export function docs(doc: string | undefined, note?: string): string[] {
  const text = [doc && asText(doc), note && asText(note)].filter(Boolean).join("\n\n");
  return text ? [text] : [];
}

export const memberDocs = ({ doc, type }: Member): string[] => docs(doc, `Daml type: \`${printType(type)}\``);

const effects = {
  consuming: "Consuming choice: it archives the contract.",
  nonconsuming: "Nonconsuming choice: the contract stays active.",
  preconsuming: "Preconsuming choice: it archives the contract before its body runs, although `consuming` is false.",
  postconsuming: "Postconsuming choice: it archives the contract after its body runs, although `consuming` is false.",
  unknown:
    "Flagged non-consuming. Preconsuming and postconsuming choices are flagged so too, and do archive the contract.",
};

const longestClause = 200;

function clauseNote(title: string, clause: Clause | undefined): string {
  const text = [...(printClause(clause) ?? "")];
  const shown = text.length > longestClause ? `${text.slice(0, longestClause).join("")}…` : text.join("");
  const quoted = shown.includes("`") ? `\`\` ${shown} \`\`` : `\`${shown}\``;
  if (clause?.fields) return `${title}: ${shown ? quoted : "none"}.`;
  return `${title}: computed by ${shown ? quoted : "the model"}.`;
}

export const stakeholdersNote = ({ signatories, observers }: Template): string =>
  `${clauseNote("Signatories", signatories)} ${clauseNote("Observers", observers)}`;

export function choiceDocs(
  { name, doc, kind, consuming, result, controllers }: Choice,
  contractKind: ContractKind,
): string[] {
  // An interface can have neither of the kinds that the flag hides.
  const effect =
    effects[consuming ? "consuming" : (kind ?? (contractKind === "interface" ? "nonconsuming" : "unknown"))];
  const who = name === "Archive" ? "Controllers: the signatories." : clauseNote("Controllers", controllers);
  return docs(doc, `${effect} Returns \`${printType(result)}\`.\n\n${who}`);
}
