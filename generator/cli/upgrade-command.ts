import { judgeUpgrade, type UpgradeCheckOptions, type UpgradeReport } from "../api/upgrade-check.js";
import { listSome } from "../diagnostics/diagnostics.js";
import { showPath, showPlace } from "../diagnostics/format.js";
import { reporting } from "../diagnostics/report.js";
import { render } from "../emit/documents.js";
import type { RunContext } from "../run/context.js";
import { loadTemplates } from "../run/templates.js";
import type { Change } from "../upgrade/changes.js";
import type { ClauseNote } from "../upgrade/clauses.js";
import { counted, type Terminal } from "./terminal.js";

export interface UpgradeFlags extends UpgradeCheckOptions {
  readonly json?: boolean;
  readonly markdown?: boolean;
  readonly templates?: string;
}

const placeOf = (change: Change | ClauseNote): string =>
  change.file ? showPlace(change, process.cwd()) : change.package;

function verdictOf({ compatible, changes, changedClauses, old, new: next }: UpgradeReport): string {
  const rejected = changes.filter(({ ledger }) => ledger === "rejected").length;
  const breaking = changes.filter(({ callers }) => callers === "breaking").length;
  const counts = `${counted(changes.length, "change")}, ${rejected} rejected by the ledger, ${breaking} breaking for TypeScript callers`;
  const warned =
    changedClauses.length > 0
      ? `, and ${counted(changedClauses.length, "changed signatory or observer clause")} to review`
      : "";
  return `${next.join(", ")} is ${compatible ? "a" : "not a"} valid upgrade of ${old.join(", ")}: ${counts}${warned}.`;
}

function limitsOf({ uncomparedClauses }: UpgradeReport): string {
  const names = uncomparedClauses.map(({ clause, subject }) => `${clause} of ${subject}`);
  const computed = names.length > 0 ? ` Nor were these clauses, which are computed: ${listSome(names)}.` : "";
  return `Only types, signatories and observers were compared. Controllers, key and ensure expressions, views and choice bodies were not.${computed}`;
}

function asText(report: UpgradeReport): string {
  const entries = report.changes.flatMap((change) => [
    `${placeOf(change)}: ${change.subject}: ${change.message}`,
    `  ledger:     ${change.ledger} (${change.rule}). ${change.ruleText}`,
    `  TypeScript: ${change.callers}. ${change.callersEffect}`,
  ]);
  const warnings = report.changedClauses.flatMap((change) => [
    `${placeOf(change)}: ${change.subject}: ${change.message}`,
    `  warning:    ${change.effect}`,
  ]);
  return [...entries, ...warnings, verdictOf(report), limitsOf(report)].join("\n");
}

const escapeMarkdown = (text: string): string => text.replace(/[\\`*_[\]<>|~&$@#]/g, "\\$&").replaceAll("\n", " ");

function asMarkdown(report: UpgradeReport, { settings, workspace }: RunContext): Promise<string> {
  const changes = report.changes.map((change) => ({
    ...change,
    place: escapeMarkdown(placeOf(change)),
    subject: escapeMarkdown(change.subject),
    message: escapeMarkdown(change.message),
    isRejected: change.ledger === "rejected",
    isBreaking: change.callers === "breaking",
  }));
  const changedClauses = report.changedClauses.map((change) => ({
    ...change,
    place: escapeMarkdown(placeOf(change)),
    subject: escapeMarkdown(change.subject),
    message: escapeMarkdown(change.message),
  }));
  return reporting(async (found) => {
    const templates = found.take(loadTemplates(settings.templates, workspace));
    return render(templates["upgrade-report"], {
      ...report,
      changes,
      changedClauses,
      limits: escapeMarkdown(limitsOf(report)),
      verdict: escapeMarkdown(verdictOf(report)),
    }).trimEnd();
  });
}

export async function upgradeCommand(flags: UpgradeFlags, terminal: Terminal): Promise<number> {
  const { report, context } = await judgeUpgrade(flags);
  terminal.warn(report.warnings);
  const shown = (notes: readonly (Change | ClauseNote)[]): object[] =>
    notes.map((note) => ({ ...note, file: note.file && showPath(note.file, process.cwd()) }));
  if (flags.json)
    terminal.sayJson({
      compatible: report.compatible,
      changes: shown(report.changes),
      changedClauses: shown(report.changedClauses),
      uncomparedClauses: shown(report.uncomparedClauses),
    });
  else terminal.say(flags.markdown ? await asMarkdown(report, context) : asText(report));
  return report.compatible ? 0 : 1;
}
