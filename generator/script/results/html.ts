// Script results as one page, which needs no script and no other file.
import { breakable, LedgerHtml } from "./ledger-html.js";
import { type Markup, markup } from "./markup.js";
import { styleSheet } from "./style.js";
import { countsText, missedLines, reachText } from "./text.js";
import {
  type CoverageView,
  excerptOf,
  type FailureView,
  type FileFinder,
  type LedgerView,
  type Reach,
  type ScriptView,
} from "./views.js";

export interface Page {
  readonly title: string;
  /** It stands beside the title. */
  readonly status?: Markup | undefined;
  /** The content of `<main>`. */
  readonly body: Markup;
  /** Whether each checkbox starts ticked. */
  readonly archived?: boolean | undefined;
  readonly disclosure?: boolean | undefined;
  /** The URL of a script on the page's own origin, for a page that refreshes itself. */
  readonly scriptUrl?: string | undefined;
}

export function pageHtml({ title, status, body, archived, disclosure, scriptUrl }: Page): string {
  const policy = `default-src 'none'; style-src 'unsafe-inline'; img-src data:${scriptUrl ? "; script-src 'self'; connect-src 'self'" : ""}`;
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<title>${title}</title>
<link rel="icon" href="data:,">
${styleSheet}
</head>
<body>
<header>
<h1>${title}</h1>${status}
<div class="switches">
<label><input type="checkbox" id="archived"${archived && " checked"}> Show archived</label>
<label><input type="checkbox" id="disclosure"${disclosure && " checked"}> Show detailed disclosure</label>
</div>
<p class="legend"><b>S</b> signatory <b>O</b> observer <b>W</b> witnessed the create <b>D</b> divulged by a later use</p>
</header>
<main>
${body}</main>
${scriptUrl && markup`<script src="${scriptUrl}"></script>\n`}</body>
</html>
`.source;
}

/** The views of a ledger on which no one script ran. */
export function ledgerHtml(ledger: LedgerView, fileOf?: FileFinder): Markup {
  const html = new LedgerHtml(ledger, "ledger", fileOf);
  return markup`<div class="card"><div class="views">${html.contracts()}${html.transactions()}</div></div>\n`;
}

function failureHtml(failure: FailureView, html: LedgerHtml, fileOf?: FileFinder): Markup {
  const { message, place, stack, ledgerTime, partialTransaction } = failure;
  const excerpt = place ? excerptOf(place, fileOf) : [];
  const frames = stack.map((frame) => markup`<li>${html.place(frame)} ${frame.name}</li>`);
  const nodes = partialTransaction.map((node) => html.node(node));
  return markup`<div class="failure"><p class="message">${html.message(message)}</p>
<p class="facts">${place && markup`${html.place(place)} · `}ledger time ${ledgerTime}</p>
${excerpt.length > 0 && markup`<pre>${excerpt.join("\n")}</pre>`}${frames.length > 0 && markup`<h4>Stack</h4><ol>${frames}</ol>`}</div>
${nodes.length > 0 && markup`<h3>Partial transaction</h3><section class="step">${nodes}</section>`}`;
}

/** `position` is the script's number on its page. */
export function scriptHtml(script: ScriptView, position: number, fileOf?: FileFinder): Markup {
  const { name, failure, returned, trace } = script;
  const html = new LedgerHtml(script, `script-${position}`, fileOf, failure?.partialTransaction);
  const views = [
    failure && failureHtml(failure, html, fileOf),
    html.contracts(),
    html.transactions(failure && "Committed transactions"),
    returned && markup`<h3>Return value</h3><p class="value">${html.linked(returned)}</p>`,
    trace.length > 0 && markup`<h3>Trace</h3>`,
    trace.map(({ message, place }) => markup`<p class="value">${message} ${html.place(place)}</p>`),
  ];
  const verdict = failure
    ? markup`<span class="badge failed">failed</span>`
    : markup`<span class="badge passed">passed</span>`;
  return markup`<details class="card" id="script-${position}"${(failure || position === 0) && " open"}>
<summary>${verdict}<h2>${breakable(name)}</h2><span class="quiet">${countsText(script)}</span></summary>
<div class="views">${views}</div></details>\n`;
}

function coverageHtml({ templates, choices }: CoverageView): Markup {
  const list = (title: string, reach: Reach): Markup | false =>
    reach.missed.length > 0 && markup`<h3>${title}</h3><p class="value">${missedLines(reach).join("\n")}</p>`;
  const lists = [
    list("Templates that no script created", templates),
    list("Choices that no script exercised", choices),
  ];
  return markup`<details class="card" open><summary><h2>Coverage</h2>
<span class="quiet">${reachText(templates, "template", "created")}, ${reachText(choices, "choice", "exercised")}</span></summary>
${lists.some(Boolean) && markup`<div class="views">${lists}</div>`}</details>\n`;
}

export interface ResultsPage extends Pick<Page, "archived" | "disclosure"> {
  readonly packages: readonly string[];
  /** Each from `scriptHtml`. */
  readonly scripts: readonly Markup[];
  readonly failed: number;
  readonly coverage: CoverageView;
}

export function resultsHtml({ packages, scripts, failed, coverage, ...switches }: ResultsPage): string {
  const passed = scripts.length - failed;
  const status = markup`<span class="quiet">${packages.join(", ")}</span>
<span class="badge passed">${passed} passed</span>${failed > 0 && markup`<span class="badge failed">${failed} failed</span>`}`;
  return pageHtml({ ...switches, title: "Script results", status, body: markup`${scripts}${coverageHtml(coverage)}` });
}
