// The page at the server's root. It asks for the ledger again and again, and each answer waits for a change.
import type { TransportRequest } from "../runtime/client/transport.js";
import { describeState } from "../script/results/describe-ledger.js";
import { ledgerHtml, pageHtml } from "../script/results/html.js";
import { type Markup, markup } from "../script/results/markup.js";
import { nextChange } from "./routes/feed-routes.js";
import type { Answer } from "./http/served.js";
import type { SandboxNode } from "./node.js";
import { isWorthTelling } from "./refusal-log.js";

const [mostRows, mostRefusals] = [200, 5];
const patienceMilliseconds = 2000;

const script = `"use strict";
const [main, notice] = [document.querySelector("main"), document.querySelector("#connection")];
const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));
(async () => {
  for (let version = notice.dataset.version; ; await pause(200)) {
    try {
      const response = await fetch("live?after=" + encodeURIComponent(version));
      if (!response.ok) throw new Error(response.statusText);
      const answer = await response.json();
      if (answer.html !== undefined) main.innerHTML = answer.html;
      version = answer.version;
      notice.textContent = "Live";
    } catch {
      notice.textContent = "The sandbox does not answer. Trying again.";
      await pause(1000);
    }
  }
})();
`;

/** It changes whenever the page would. */
const versionOf = ({ state, refusals }: SandboxNode): string =>
  [state.contractIdOf(0), state.revision, state.parties.size, refusals.entries.at(-1)?.traceId].join();

function bodyOf({ state, refusals }: SandboxNode): Markup {
  const latest = refusals.entries.filter(isWorthTelling).slice(-mostRefusals);
  const explained = latest.reverse().map((refusal) => markup`<pre>${refusals.explain(refusal)}</pre>`);
  const refused = latest.length === 0 ? markup`` : markup`<section><h2>Latest refusals</h2>${explained}</section>`;
  return markup`${ledgerHtml(describeState(state, { latest: mostRows }))}${refused}`;
}

function pageOf(node: SandboxNode): string {
  const status = markup`<span class="quiet" id="connection" role="status" data-version="${versionOf(node)}">Live</span>`;
  return pageHtml({ title: "Sandbox", status, body: bodyOf(node), scriptUrl: "live.js" });
}

const document = (type: string, body: string): Answer => ({
  ok: true,
  status: 200,
  body,
  headers: { "content-type": `${type}; charset=utf-8`, "cache-control": "no-store", "x-frame-options": "DENY" },
});

/** Gives nothing for a path that is not the page's. */
export async function answerForPage(
  node: SandboxNode,
  { path, query, signal }: TransportRequest,
): Promise<Answer | undefined> {
  if (path === "/") return document("text/html", pageOf(node));
  if (path === "/live.js") return document("text/javascript", script);
  if (path !== "/live") return undefined;
  if (query?.after === versionOf(node)) await nextChange(node.participant, patienceMilliseconds, signal);
  const version = versionOf(node);
  const html = query?.after === version ? undefined : bodyOf(node).source;
  return document("application/json", JSON.stringify({ version, html }));
}
