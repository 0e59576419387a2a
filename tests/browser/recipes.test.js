// The Vue and Svelte components of docs/guides/vue-and-svelte.md, built by each framework's own compiler, in a browser.
import { join } from "node:path";
import { link, repository, scratch, writeFiles } from "../support/files.js";
import { generateIn } from "../support/generated.js";
import { blocksIn } from "../support/pages.js";
import { runScript, until } from "../support/processes.js";
import { launchBrowser, startVite } from "./browser.js";
import { startInvoiceLedger } from "./invoice-ledger.js";

const blocks = blocksIn("docs/guides/vue-and-svelte.md");

/** `compile` turns `source` into a module, and `main` mounts that and offers `unmount`. */
const frameworks = {
  vue: {
    compile: `
      import { compileScript, parse } from "vue/compiler-sfc";
      console.log(compileScript(parse(source).descriptor, { id: "recipe", inlineTemplate: true }).content);`,
    main: `
      import { createApp } from "vue";
      const app = createApp(Recipe);
      app.mount("main");
      globalThis.unmount = () => app.unmount();`,
  },
  svelte: {
    compile: `
      import { compile } from "svelte/compiler";
      console.log(compile(source, {}).js.code);`,
    main: `
      import { mount, unmount } from "svelte";
      const app = mount(Recipe, { target: document.querySelector("main") });
      globalThis.unmount = () => unmount(app);`,
  },
};

let browser, folder, ledger, vite;

beforeAll(async () => {
  browser = await launchBrowser();
  folder = (await generateIn(scratch(), { input: [join(repository, "sample-projects/front-end/model")] })).install();
  link(join(repository, "node_modules/vite"), join(folder, "node_modules/vite"));
  for (const name of Object.keys(frameworks))
    link(join(repository, "tests/browser/frameworks/node_modules", name), join(folder, "node_modules", name));
});
beforeEach(async () => (ledger = await startInvoiceLedger()));
afterEach(() => Promise.all([vite?.stop(), ledger.close()]));
afterAll(() => browser?.close());

test.each(Object.entries(frameworks))(
  "the %s recipe follows the ledger until it is unmounted",
  async (name, { compile, main }) => {
    const source = blocks.find(({ language }) => language === name).text;
    writeFiles(folder, {
      "src/recipe.ts": await runScript(folder, "compile.mjs", `const source = ${JSON.stringify(source)};${compile}`),
      "src/ledger.ts": blocks.find(({ file }) => file === "src/ledger.ts").text.replace(/alice::\w+/, "alice"),
      "src/main.js": `import Recipe from "./recipe.ts";${main}`,
      "index.html": '<main></main><script type="module" src="/src/main.js"></script>',
      "vite.config.mjs": `export default { server: { proxy: { "/v2": { target: "${ledger.url}", ws: true } } } };`,
    });
    vite = await startVite("dev", folder);
    const page = await browser.newPage();
    await page.goto(vite.url);
    const shows = (text) => until(async () => (await page.locator("p").allTextContents()).join() === text);

    await shows("live,Boiler service,Piano lesson");
    ledger.issue("dana", "alice", "7.25", "Seed potatoes");
    await shows("live,Boiler service,Piano lesson,Seed potatoes");
    expect(ledger.sockets.size).toBe(1);
    await page.evaluate("unmount()");
    await until(() => ledger.sockets.size === 0);
    await page.close();
  },
);
