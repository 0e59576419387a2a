import { judgeUpgrade, type UpgradeCheckOptions, type UpgradeReport } from "../api/upgrade-check.js";
import { showPath, showPlace } from "../diagnostics/format.js";
import { reporting } from "../diagnostics/report.js";
import { render } from "../emit/documents.js";
import type { RunContext } from "../run/context.js";
import { loadTemplates } from "../run/templates.js";
import type { Change } from "../upgrade/changes.js";
import { counted, type Terminal } from "./terminal.js";

export interface UpgradeFlags extends UpgradeCheckOptions {
  readonly json?: boolean;
  readonly markdown?: boolean;
  readonly templates?: string;
}

const placeOf = (change: Change): string => (change.file ? showPlace(change, process.cwd()) : change.package);

function verdictOf({ compatible, changes, old, new: next }: UpgradeReport): string {
  const rejected = changes.filter(({ ledger }) => ledger === "rejected").length;
  const breaking = changes.filter(({ callers }) => callers === "breaking").length;
  const counts = `${counted(changes.length, "change")}, ${rejected} rejected by the ledger, ${breaking} breaking for TypeScript callers`;
  return `${next.join(", ")} is ${compatible ? "a" : "not a"} valid upgrade of ${old.join(", ")}: ${counts}.`;
}

function asText(report: UpgradeReport): string {
  const entries = report.changes.flatMap((change) => [
    `${placeOf(change)}: ${change.subject}: ${change.message}`,
    `  ledger:     ${change.ledger} (${change.rule}). ${change.ruleText}`,
    `  TypeScript: ${change.callers}. ${change.callersEffect}`,
  ]);
  return [...entries, verdictOf(report)].join("\n");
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
  return reporting(async (found) => {
    const templates = found.take(loadTemplates(settings.templates, workspace));
    return render(templates["upgrade-report"], {
      ...report,
      changes,
      verdict: escapeMarkdown(verdictOf(report)),
    }).trimEnd();
  });
}

export async function upgradeCommand(flags: UpgradeFlags, terminal: Terminal): Promise<number> {
  const { report, context } = await judgeUpgrade(flags);
  terminal.warn(report.warnings);
  const changes = report.changes.map((change) => ({
    ...change,
    file: change.file && showPath(change.file, process.cwd()),
  }));
  if (flags.json) terminal.sayJson({ compatible: report.compatible, changes });
  else terminal.say(flags.markdown ? await asMarkdown(report, context) : asText(report));
  return report.compatible ? 0 : 1;
}
