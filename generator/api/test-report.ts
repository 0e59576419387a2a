// Gathers the results of `codegen test` in each form that was asked for.
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { reporting } from "../diagnostics/report.js";
import { unwritable } from "../output/replace-file.js";
import { describeRun, resultJson, summaryOf } from "../script/results/describe-run.js";
import { resultsHtml, scriptHtml } from "../script/results/html.js";
import { summaryJson, viewsJson } from "../script/results/json.js";
import { type JunitCase, junitXml } from "../script/results/junit.js";
import type { Markup } from "../script/results/markup.js";
import {
  countsText,
  coverageText,
  failureText,
  indented,
  tablesText,
  totalsText,
  transactionsText,
} from "../script/results/text.js";
import type { ScriptRun } from "../script/run.js";
import type { SourceFiles } from "./source-files.js";
import type { TestSummary } from "./test.js";

export interface ReportFlags {
  readonly show?: "table" | "transactions";
  readonly archived?: boolean;
  readonly disclosure?: boolean;
  readonly html?: string;
  readonly junit?: string;
  readonly json?: boolean;
}

function write(path: string, text: string): void {
  const file = resolve(path);
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, text);
  } catch (thrown) {
    throw unwritable(file, thrown);
  }
}

export class TestReport {
  private readonly cases: JunitCase[] = [];
  private readonly pages: Markup[] = [];
  private readonly objects: object[] = [];
  private readonly flags: ReportFlags;

  constructor(flags: ReportFlags) {
    // Unless they are for the page, these two flags can only be meant for tables.
    const impliesTables = (flags.archived || flags.disclosure) && flags.html === undefined;
    this.flags = { ...flags, show: flags.show ?? (impliesTables ? "table" : undefined) };
  }

  get isEmpty(): boolean {
    return this.cases.length === 0;
  }

  get failed(): JunitCase[] {
    return this.cases.filter(({ failure }) => failure);
  }

  /** Gives the text to print for the script. */
  add(run: ScriptRun, milliseconds: number, files: SourceFiles): string {
    const { show, html, json } = this.flags;
    const options = { ...this.flags, fileOf: files.forTerminal };
    // Describing a ledger can take as long as running its script, so it is done only where a view is wanted.
    const view = run.failure || show || html !== undefined ? describeRun(run) : undefined;
    const summary = summaryOf(run);
    const details = view ? failureText(view, options) : [];
    const failure = view?.failure && { message: view.failure.message, details: details.join("\n") };

    this.cases.push({ ...summary, milliseconds, failure });
    if (view && html !== undefined) this.pages.push(scriptHtml(view, this.pages.length, files.forPage));
    if (json) {
      const outcome = { milliseconds, result: resultJson(run), ...(view && viewsJson(view, options)) };
      this.objects.push({ ...summaryJson(summary, !failure, options), ...outcome });
      return "";
    }

    const line = `${failure ? "FAIL" : "ok  "} ${summary.name} (${countsText(summary)}, ${milliseconds} ms)`;
    // A failure shows its transactions in any case.
    const render = show === "table" ? tablesText : show && !failure ? transactionsText : undefined;
    const body = [...details, ...indented(view && render ? render(view, options) : [])];
    return [line.replaceAll("\n", " "), ...body, ...(body.length > 0 ? [""] : [])].join("\n");
  }

  closingText({ coverage }: TestSummary): string {
    const { failed, cases } = this;
    const totals = `${totalsText(cases.length - failed.length, failed.length)}.`;
    // A failure's transactions can push its message far up the screen.
    const reminders = failed.map(({ name, failure }) => `${name}: ${failure!.message.split("\n")[0]}`);
    return [...coverageText(coverage), totals, ...indented(reminders)].join("\n");
  }

  json({ coverage }: TestSummary): object {
    return { scripts: this.objects, coverage };
  }

  writeFiles(summary: TestSummary): Promise<void> {
    const { html, junit, archived, disclosure } = this.flags;
    return reporting(async () => {
      if (junit !== undefined) write(junit, junitXml(this.cases));
      const page = { ...summary, scripts: this.pages, failed: this.failed.length, archived, disclosure };
      if (html !== undefined) write(html, resultsHtml(page));
    });
  }
}
