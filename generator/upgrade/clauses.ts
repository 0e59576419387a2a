// Compares who signs and observes. A ledger takes the new package anyway, and checks each old contract when it is used.
import type { Clause, Module, Package, PartyField, Template } from "../ir/model.js";
import { printClause } from "../ir/roles.js";
import { definitionsOf } from "../ir/traverse.js";
import { type Change, pairByName, placeOf } from "./changes.js";

/** One `signatory` or `observer` clause of a template that both versions have. */
export interface ClauseNote extends Pick<Change, "package" | "subject" | "file" | "line" | "column"> {
  readonly clause: "signatory" | "observer";
}

export interface ClauseChange extends ClauseNote {
  readonly message: string;
  /** What it means for the contracts that a ledger already holds. */
  readonly effect: string;
}

export interface ClauseFindings {
  /** These are warnings: they leave an upgrade compatible. */
  readonly changedClauses: readonly ClauseChange[];
  /** The clauses that are computed in either version. Their parties may differ although their text does not. */
  readonly uncomparedClauses: readonly ClauseNote[];
}

const clauses = { signatory: "signatories", observer: "observers" } as const;

const effects = {
  changed: "An existing contract cannot be used at the new version if this gives it other signatories or stakeholders.",
  extended: "Existing contracts keep their parties, as the clause gained only fields that they do not have.",
};

/** `undefined` where it cannot be told. */
function effectOf(older: Clause, newer: Clause, isNewField: (field: PartyField) => boolean): string | null | undefined {
  const [before, after] = [older.fields, newer.fields];
  if (!before || !after) {
    const [oldText, newText] = [older, newer].map(({ text }) => text?.replaceAll(" ", ""));
    return oldText === undefined || newText === undefined || oldText === newText ? undefined : effects.changed;
  }
  const added = after.filter((field) => !before.includes(field));
  if (before.some((field) => !after.includes(field))) return effects.changed;
  return added.length === 0 ? null : added.every(isNewField) ? effects.extended : effects.changed;
}

const shown = (clause: Clause): string => {
  const text = printClause(clause);
  return text ? `\`${text}\`` : "empty";
};

export function compareClauses(older: Package, newer: Package): ClauseFindings {
  const changedClauses: ClauseChange[] = [];
  const uncomparedClauses: ClauseNote[] = [];
  const compareTemplates = ([oldModule, module]: [Module, Module], [before, after]: [Template, Template]): void => {
    const oldFields = definitionsOf(oldModule).get(before.name)!.data!.members;
    const isNewField = (field: PartyField): boolean => !oldFields.some(({ name }) => name === field.split(".")[1]);
    for (const clause of ["signatory", "observer"] as const) {
      const [was, is] = [before[clauses[clause]] ?? {}, after[clauses[clause]] ?? {}];
      const note = { clause, ...placeOf(newer, { module, path: after.name, declaration: after }) };
      const effect = effectOf(was, is, isNewField);
      const message =
        shown(was) === shown(is)
          ? `its ${clause} clause is still ${shown(is)}, but now names other fields`
          : `its ${clause} clause was ${shown(was)}, and is now ${shown(is)}`;
      if (effect) changedClauses.push({ ...note, message, effect });
      else if (effect === undefined) uncomparedClauses.push(note);
    }
  };
  for (const modules of pairByName(older.modules, newer.modules).kept)
    for (const templates of pairByName(modules[0].templates, modules[1].templates).kept)
      compareTemplates(modules, templates);
  return { changedClauses, uncomparedClauses };
}
