// What hooks.test.js runs in the browser. Each scene plays on a ledger in memory, and returns what it saw.
import { Invoice } from "@daml.js/model/invoices/Invoices";
import { createLedger } from "@daml.js/model/runtime/ledger";
import { LedgerProvider, useContract, useContracts, useSubmit } from "@daml.js/model/runtime/react";
import { createTestLedger } from "@daml.js/model/runtime/testing";
import { StrictMode, version } from "react";
import { flushSync } from "react-dom";
import { createRoot, hydrateRoot } from "react-dom/client";
import { renderToString } from "react-dom/server";

const invoice = (memo, issuer = "alice") => Invoice.create({ issuer, debtor: issuer, amount: "1", memo });
const unknownInvoice = () => Invoice.Archive.exercise("00ff", {});
const turn = () => new Promise((resolve) => setTimeout(resolve));

async function until(condition) {
  for (let tries = 0; !condition(); tries++) {
    if (tries === 1000) throw new Error(`Gave up waiting for ${condition}`);
    await turn();
  }
}

function stage() {
  const memory = createTestLedger({ actAs: ["alice"] });
  const sockets = { opened: 0, open: 0 };
  const connect = ({ isDeaf, ...options } = {}) => {
    class Counted extends memory.options.WebSocket {
      constructor(url) {
        super(url);
        sockets.opened++;
        sockets.open++;
      }
      addEventListener(type, listener) {
        if (!isDeaf || type !== "message") super.addEventListener(type, listener);
      }
      close() {
        if (!this.isClosed) sockets.open--;
        super.close();
      }
    }
    return createLedger({ ...memory.options, WebSocket: Counted, ...options });
  };
  const element = document.body.appendChild(document.createElement("div"));
  let root;
  const render = (ledger, children) => flushSync(() => (root ??= createRoot(element)).render(app(ledger, children)));
  return { memory, sockets, connect, element, render, shows: (text) => until(() => element.textContent === text) };
}

const app = (ledger, children) => (
  <StrictMode>
    <LedgerProvider ledger={ledger}>{children}</LedgerProvider>
  </StrictMode>
);

/** Notes each text that React commits, which is every one that the browser could paint. */
function Shown({ text, frames }) {
  return <span ref={(node) => void (node && frames?.at(-1) !== text && frames?.push(text))}>{text}</span>;
}

function List({ label = "", frames, readAs }) {
  // The array and the options are new at each render.
  const { status, contracts } = useContracts([Invoice], { readAs: readAs && [readAs] });
  return <Shown frames={frames} text={`${label}${status}:${contracts.map(({ payload }) => payload.memo)};`} />;
}

function One({ label = "", id, frames, onRender }) {
  const { status, contract } = useContract(Invoice, id);
  onRender?.();
  return <Shown frames={frames} text={`${label}${status}:${contract?.payload.memo ?? ""};`} />;
}

function Sender({ expose, frames }) {
  const { isPending, error } = Object.assign(expose, useSubmit());
  return <Shown frames={frames} text={isPending ? "pending" : (error?.kind ?? "idle")} />;
}

export const scenes = {
  version: () => version,

  async sharing() {
    const { memory, sockets, connect, element, render, shows } = stage();
    const ledger = connect();
    await memory.submit(invoice("tea"));
    render(ledger, [<List key="a" />, <List key="b" />]);
    await shows("live:tea;live:tea;");
    render(ledger, <List key="on another page" />);
    const nextPage = element.textContent;
    await turn();
    const whileShown = { ...sockets };
    render(ledger, null);
    await turn();
    return { nextPage, whileShown, afterwards: sockets };
  },

  async logins() {
    const { memory, sockets, connect, render, shows } = stage();
    const id = await memory.submit(invoice("tea"));
    await memory.as("bob").submit(invoice("jam", "bob"));
    const [lists, ones] = [[], []];
    const show = (label, ledger, readAs) =>
      render(ledger, [
        <List key="list" label={label} frames={lists} readAs={readAs} />,
        <One key="one" label={label} frames={ones} id={id} />,
      ]);
    show("A ", connect());
    await shows("A live:tea;A live:tea;");
    show("B ", connect({ actAs: ["bob"] }));
    await shows("B live:jam;B live:;");
    const renewed = connect({ actAs: ["bob"], token: "another" });
    show("T ", renewed);
    await shows("T live:jam;T live:;");
    show("R ", renewed, "alice");
    await shows("R live:tea;R live:;");
    return { lists, ones, open: sockets.open };
  },

  async submitting() {
    const { memory, connect, element, render, shows } = stage();
    // So long a list tells its subscribers late, and these sockets bring nothing at all.
    await memory.submit(Array.from({ length: 300 }, () => invoice("")));
    const sender = {};
    render(connect({ isDeaf: true }), [
      <List key="list" />,
      <List key="other" readAs="bob" />,
      <Sender key="sender" expose={sender} />,
    ]);
    await shows(`live:${",".repeat(299)};live:;idle`);
    const text = () => element.textContent.replace(/,{2,}/, "…");
    const id = await sender.submit(invoice("tea"));
    const afterCreate = text();
    const results = await sender.submit([Invoice.Archive.exercise(id, {}), invoice("jam")]);
    return { afterCreate, afterBatch: text(), results: results.map((result) => typeof result) };
  },

  async brokenList() {
    const { memory, connect, element, render, shows } = stage();
    let isBroken = true;
    const fetch = async (url, init) =>
      isBroken && url.includes("active-contracts")
        ? new Response("No", { status: 403 })
        : memory.options.fetch(url, init);
    const [sender, list] = [{}, {}];
    const Exposed = () => void Object.assign(list, useContracts([Invoice]));
    render(connect({ fetch }), [
      <List key="list" />,
      <Exposed key="exposed" />,
      <Sender key="sender" expose={sender} />,
    ]);
    await shows("failed:;idle");
    await sender.submit(invoice("tea"));
    const seen = [list.error.kind, element.textContent];
    isBroken = false;
    list.retry();
    await shows("live:tea;idle");
    return seen;
  },

  async refusals() {
    const { connect, render, shows } = stage();
    const [sender, frames] = [{}, []];
    const show = () => render(connect(), <Sender expose={sender} frames={frames} />);
    const click = (command) => flushSync(() => void sender.submit(command));
    show();
    const thrown = await sender.submit(unknownInvoice()).catch(({ kind }) => kind);
    await shows("contract-not-found");
    flushSync(sender.reset);
    // Nobody waits for this one, and it must not be an unhandled rejection.
    click(unknownInvoice());
    await shows("contract-not-found");
    click(unknownInvoice());
    show();
    await turn();
    return { thrown, frames };
  },

  async oneContract() {
    const { memory, connect, render, shows } = stage();
    const id = await memory.submit(invoice("tea"));
    let renders = 0;
    render(connect(), [<One key="one" id={id} onRender={() => renders++} />, <One key="none" />, <List key="list" />]);
    await shows("live:tea;live:;live:tea;");
    renders = 0;
    await memory.submit(invoice("jam"));
    await shows("live:tea;live:;live:tea,jam;");
    const rendersForAnother = renders;
    await memory.submit(Invoice.Archive.exercise(id, {}));
    await shows("live:;live:;live:jam;");
    return { rendersForAnother };
  },

  async hydration() {
    const { memory, connect, element, render, shows } = stage();
    const ledger = connect();
    const id = await memory.submit(invoice("tea"));
    const page = [<List key="list" />, <One key="one" id={id} />, <Sender key="sender" expose={{}} />];
    // The stores are live already, as they are for a part of a page that hydrates late.
    render(ledger, page);
    await shows("live:tea;live:tea;idle");
    const late = element.cloneNode();
    late.innerHTML = renderToString(app(ledger, page));
    const served = late.textContent;
    hydrateRoot(late, app(ledger, page));
    await until(() => late.textContent === element.textContent);
    return served;
  },

  withoutProvider: () => renderToString(<List />),
};
