// Each script ends only if the plugin has closed all that it watched.
import { join } from "node:path";
import { damlYaml, link, project, repository, scratch } from "../support/files.js";
import { runScript } from "../support/processes.js";

const prelude = `
  import { existsSync, readFileSync, writeFileSync } from "node:fs";
  import { setTimeout as sleep } from "node:timers/promises";
  import { build, createServer } from "vite";
  import { daml } from ${JSON.stringify(join(repository, "dist/vite.js"))};
  const config = { configFile: false, logLevel: "silent", plugins: [daml({ input: ["model"] })] };
  const save = (body, name = "Main") => writeFileSync("model/" + name + ".daml", "module " + name + " where\\n" + body);
  const has = (file, text) => () => existsSync(file) && readFileSync(file, "utf8").includes(text);
  async function until(holds) {
    for (let tries = 0; !holds(); tries++, await sleep(25)) if (tries > 1200) throw new Error("Never: " + holds);
  }`;

function runInApp(script) {
  const folder = scratch({
    ...project("model", damlYaml("demo"), { Main: "data T = First" }),
    "package.json": '{ "type": "module" }',
    "app.js": 'export { T } from "./out/demo-1.0.0/lib/Main/module.js";',
  });
  link(join(repository, "node_modules/vite"), join(folder, "node_modules/vite"));
  return runScript(folder, "main.js", prelude + script);
}

test("the dev server follows the model after a restart", async () => {
  const script = `
    const server = await createServer({ ...config, server: { middlewareMode: true, ws: false } });
    await server.restart();
    save("data T = Second");
    await until(has("out/demo-1.0.0/lib/Main/module.js", "Second"));
    await server.close();
    console.log("followed");`;
  expect(await runInApp(script)).toBe("followed");
});

test("`vite build --watch` builds again after an edit, an error and a new file", async () => {
  const script = `
    const lib = { entry: "app.js", formats: ["es"], fileName: "app" };
    const watcher = await build({ ...config, build: { lib, watch: {} } });
    const errors = [];
    watcher.on("event", (event) => event.code === "ERROR" && errors.push(event.error.message));
    await until(has("dist/app.js", "First"));
    save("data T = Second");
    await until(has("dist/app.js", "Second"));
    save("import Other\\ndata T = Third U");
    await until(() => errors.length > 0);
    save("data U = U", "Other");
    await until(has("dist/app.js", "Third"));
    await watcher.close();
    console.log(errors[0]);`;
  expect(await runInApp(script)).toContain("UNKNOWN_MODULE");
});
