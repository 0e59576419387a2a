// The tables and the transactions of one ledger, as a part of a page.
import { type Markup, markup, separated } from "./markup.js";
import { deepestIndent } from "./text.js";
import {
  type ContractRow,
  type ContractTable,
  countOf,
  type FileFinder,
  type LedgerView,
  type LinkedText,
  type NodeView,
  placeText,
  type SourcePlace,
  type StepView,
} from "./views.js";

const reasons = { S: "Signatory", O: "Observer", W: "Witness", D: "Divulged" };

/** On a narrow screen, a qualified name breaks between its parts. */
export const breakable = (name: string): Markup =>
  markup`${separated(name.split(/(?<=[.:])(?=\p{L})/u), markup`<wbr>`)}`;

export class LedgerHtml {
  private readonly rows: ReadonlyMap<string, ContractRow>;
  private readonly nodes: ReadonlySet<string>;

  /** `scope` begins each element's id, so that one page can hold many ledgers. */
  constructor(
    private readonly ledger: LedgerView,
    private readonly scope: string,
    private readonly fileOf?: FileFinder,
    uncommitted: readonly NodeView[] = [],
  ) {
    this.rows = new Map(ledger.tables.flatMap(({ rows }) => rows.map((row) => [row.id, row])));
    this.nodes = new Set([...ledger.steps.flatMap(({ nodes }) => nodes), ...uncommitted].map(({ id }) => id));
  }

  contracts(): Markup {
    const { tables } = this.ledger;
    const rows = [...this.rows.values()];
    const active = rows.filter(({ isActive }) => isActive).length;
    return markup`<h3>Contracts <small>${active} active, ${rows.length - active} archived</small></h3>
${tables.map((table) => this.table(table))}${active === 0 && markup`<p class="quiet">No contract is active.</p>`}`;
  }

  transactions(title = "Transactions"): Markup {
    const { steps } = this.ledger;
    const committed = steps.filter(({ note }) => note === undefined).length;
    return markup`<h3>${title} <small>${countOf(committed, "transaction")}</small></h3>
${steps.map((step) => this.step(step))}`;
  }

  linked(text: LinkedText): Markup {
    return markup`${text.map((piece) => (typeof piece === "string" ? piece : this.link(piece.node)))}`;
  }

  /** A message names contracts by their nodes. */
  message(text: string): Markup {
    return markup`${text.split(/(#\d+:\d+)/).map((piece) => this.link(piece))}`;
  }

  place(place: SourcePlace | undefined): Markup | undefined {
    if (!place) return undefined;
    const [text, file] = [placeText(place, this.fileOf), this.fileOf?.(place)?.absolute];
    if (file === undefined) return markup`<span class="place">${text}</span>`;
    const path = file.split(/[\\/]/).filter(Boolean).map(encodeURIComponent).join("/");
    return markup`<a class="place" href="vscode://file/${path}:${place.line}:${place.column}">${text}</a>`;
  }

  node(node: NodeView): Markup {
    const { id, kind, depth, action, key, result, disclosedTo, consumedBy, referencedBy } = node;
    const fields = [
      ...node.fields,
      ...(key ? [{ name: "key", value: key }] : []),
      ...(result ? [{ name: "returning", value: result }] : []),
    ].map(({ name, value }) => markup`<dt>${breakable(name)}</dt><dd>${this.linked(value)}</dd>`);
    const references = referencedBy.map((other) => this.link(other));
    const facts = [
      disclosedTo.length > 0 &&
        `disclosed to ${disclosedTo.map(({ party, since }) => `${party} (TX ${since})`).join(", ")}`,
      consumedBy && markup`consumed by ${this.link(consumedBy)}`,
      references.length > 0 && markup`referenced by ${separated(references, ", ")}`,
      this.rows.has(id) && markup`<a href="#${this.anchor("contract", id)}">in its table</a>`,
      this.place(node.place),
    ].filter(Boolean);
    const classes = `node ${kind}${node.isRolledBack ? " undone" : ""}`;
    return markup`<div class="${classes}" id="${this.anchor("node", id)}" style="--depth:${Math.min(depth, deepestIndent)}">
<p><b>${id}</b> ${this.linked(action)}</p>${fields.length > 0 && markup`<dl>${fields}</dl>`}<p class="facts">${separated(facts, " · ")}</p></div>\n`;
  }

  private anchor(kind: "node" | "contract", id: string): string {
    return `${this.scope}-${kind}${id.replace(/\W/g, "-")}`;
  }

  /** A view of the latest transactions may lack the node. */
  private link(id: string): Markup {
    return this.nodes.has(id) ? markup`<a href="#${this.anchor("node", id)}">${id}</a>` : markup`${id}`;
  }

  private table({ template, columns, parties, rows }: ContractTable): Markup {
    const heads = [
      parties.map((party) => markup`<th class="party" title="${party}"><span>${party}</span></th>`),
      columns.map((column) => markup`<th>${column}</th>`),
    ];
    return markup`<section class="${rows.some(({ isActive }) => isActive) ? "template" : "template archived"}"><h4>${breakable(template)}</h4>
<div class="scroll" tabindex="0"><table><thead><tr><th>id</th><th>status</th>${heads}</tr></thead><tbody>
${rows.map((row) => this.row(row))}</tbody></table></div></section>\n`;
  }

  private row({ id, isActive, cells, disclosures }: ContractRow): Markup {
    const status = isActive ? "active" : "archived";
    const marks = disclosures.map((letter) =>
      letter === undefined
        ? markup`<td class="party">-</td>`
        : markup`<td class="party sees" title="${reasons[letter]}"><span class="mark">X</span><span class="letter">${letter}</span></td>`,
    );
    const values = cells.map((cell) => markup`<td><div>${this.linked(cell ?? [])}</div></td>`);
    return markup`<tr class="${status}" id="${this.anchor("contract", id)}"><td>${this.link(id)}</td><td class="status">${status}</td>${marks}${values}</tr>\n`;
  }

  private step({ index, time, place, note, nodes }: StepView): Markup {
    return markup`<section class="step"><h4>TX ${index} <time>${time}</time> ${this.place(place)}</h4>
${note !== undefined && markup`<p class="note">${this.message(note)}</p>`}${nodes.map((node) => this.node(node))}</section>\n`;
  }
}
