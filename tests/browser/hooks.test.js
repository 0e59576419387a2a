// The hooks in a real browser, under StrictMode, with each major version of React.
import { join } from "node:path";
import { build } from "esbuild";
import { read, repository, scratch, writeFiles } from "../support/files.js";
import { generateIn } from "../support/generated.js";
import { runScript, tsc } from "../support/processes.js";
import { launchBrowser } from "./browser.js";

let browser, folder;

beforeAll(async () => {
  browser = await launchBrowser();
  const input = [join(repository, "sample-projects/front-end/model")];
  folder = (await generateIn(scratch(), { input })).install();
});
afterAll(() => browser?.close());

describe.each([
  [18, "tests/browser/frameworks/node_modules"],
  [19, "node_modules"],
])("React %i", (major, modules) => {
  const nodePaths = [join(repository, modules)];
  let page, script, complaints;

  async function bundle(contents, options) {
    const stdin = { contents, resolveDir: folder, loader: "jsx" };
    const { outputFiles } = await build({ stdin, nodePaths, bundle: true, jsx: "automatic", write: false, ...options });
    return outputFiles[0].text;
  }
  const play = (scene) => page.evaluate(`exported.scenes.${scene}()`);

  beforeAll(
    async () => (script = await bundle(read(repository, "tests/browser/hooks-page.jsx"), { globalName: "exported" })),
  );

  beforeEach(async () => {
    complaints = [];
    page = await browser.newPage();
    page.on("console", (message) => ["error", "warning"].includes(message.type()) && complaints.push(message.text()));
    page.on("pageerror", ({ message }) => complaints.push(message));
    await page.addScriptTag({ content: script });
    expect(parseInt(await play("version"))).toBe(major);
  });

  afterEach(async () => {
    await page.close();
    expect(complaints).toEqual([]);
  });

  test("components share one socket, which outlasts a change of page and closes with the last", async () => {
    expect(await play("sharing")).toEqual({
      nextPage: "live:tea;",
      whileShown: { opened: 1, open: 1 },
      afterwards: { opened: 1, open: 0 },
    });
  });

  test("no frame shows the contracts of an earlier party or token", async () => {
    const { lists, ones, open } = await play("logins");
    expect(lists.join("")).toBe(
      "A loading:;A live:tea;B loading:;B live:jam;T loading:;T live:jam;R loading:;R live:tea;",
    );
    expect(ones.join("")).toBe("A loading:;A live:tea;B loading:;B live:;T loading:;T live:;R live:;");
    expect(open).toBe(2);
  });

  test("when submit resolves, the page shows its effect", async () => {
    expect(await play("submitting")).toEqual({
      afterCreate: "live:…tea;live:;idle",
      afterBatch: "live:…jam;live:;idle",
      results: ["object", "string"],
    });
  });

  test("a list that has failed holds up no command, and can be retried", async () => {
    expect(await play("brokenList")).toEqual(["permission-denied", "failed:;idle"]);
  });

  test("a refusal rejects and is shown, but not after a change of ledger", async () => {
    const { thrown, frames } = await play("refusals");
    expect(thrown).toBe("contract-not-found");
    expect(frames.join()).toBe("idle,pending,contract-not-found,idle,pending,contract-not-found,pending,idle");
  });

  test("useContract follows one contract, and renders for no other", async () => {
    expect(await play("oneContract")).toEqual({ rendersForAnother: 0 });
  });

  test("a page that was rendered as loading hydrates without a mismatch", async () => {
    expect(await play("hydration")).toBe("loading:;loading:;idle");
  });

  test("a hook with no provider says so", async () => {
    await expect(play("withoutProvider")).rejects.toThrow("needs a <LedgerProvider");
  });

  const serverPage = `
    import { Invoice } from "@daml.js/model/invoices/Invoices";
    import { createLedger } from "@daml.js/model/runtime/ledger";
    import { LedgerProvider, useContracts } from "@daml.js/model/runtime/react";
    const connect = function () { console.log("connected"); } as never;
    const ledger = createLedger({ url: "", actAs: ["alice"], fetch: connect, WebSocket: connect });
    const Status = () => <p>{useContracts(Invoice).status}</p>;
    export const page = <LedgerProvider ledger={ledger}><Status /> and text</LedgerProvider>;`;

  test("a server renders without connecting", async () => {
    writeFiles(folder, { "page.tsx": serverPage });
    const main = `console.log(require("react-dom/server").renderToString(require("./page.tsx").page));`;
    expect(await runScript(folder, "server.cjs", await bundle(main, { platform: "node" }))).toBe(
      "<p>loading</p> and text",
    );
  });

  test("the provider fits this version's types", async () => {
    const paths = Object.fromEntries(
      ["react", "react/jsx-runtime"].map((name) => [name, [join(nodePaths[0], "@types", name)]]),
    );
    const choice = { version: 7, resolution: "bundler", options: { jsx: "react-jsx", paths } };
    expect(await tsc(writeFiles(folder, { "page.tsx": serverPage }), ["page.tsx"], choice)).toBe("");
  });
});
