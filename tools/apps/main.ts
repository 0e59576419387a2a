// Builds small applications on the output of the packed generator. Names as arguments choose some: `next`, `pnpm`.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { messageOf } from "../../dist/diagnostics/diagnostics.js";
import { read, repository, scratch } from "../support/files.js";
import { useScratchSpace } from "../support/scratch-space.js";
import { type ManagerName, managers, outputOf, Project } from "./project.js";

interface App {
  readonly fixture: string;
  readonly manager: ManagerName;
  readonly isPlain?: boolean;
  readonly hasTests?: boolean;
  /** Also built from a copy that has no output yet. */
  readonly isCloned?: boolean;
  /** What the built application shows. */
  readonly shown: (project: Project) => Promise<string> | string;
}

const script = { fixture: "script", isCloned: true, shown: (project: Project) => project.node("main.js") };

const apps: readonly App[] = [
  { ...script, manager: "npm" },
  { ...script, manager: "pnpm" },
  { ...script, manager: "yarn" },
  {
    fixture: "vite",
    manager: "pnpm",
    hasTests: true,
    shown: (project) => project.node(join("dist/assets", readdirSync(join(project.app, "dist/assets"))[0])),
  },
  { fixture: "next", manager: "npm", isPlain: true, shown: ({ app }) => read(app, "out/index.html") },
  { fixture: "service", manager: "yarn", hasTests: true, shown: (project) => project.node("dist/main.js") },
];

type Step = readonly [title: string, work: () => Promise<unknown>];

function stepsOf(app: App, tarball: string, registry: string): Step[] {
  const project = Project.of(app.fixture, app.manager, registry);
  const { addForDevelopment, install, installLocked } = project.manager;
  const expectFields = async (built: Project, fields: string): Promise<void> => {
    const [shown, expected] = [await app.shown(built), `figs in ${fields}.`];
    if (!shown.includes(expected)) throw new Error(`expected "${expected}" in: ${shown}`);
  };

  async function setUp(): Promise<void> {
    await project.manage(...addForDevelopment, `file:${tarball}`);
    await project.node("node_modules/daml-ts-codegen/dist/cli/bin.js", "init");
    if (app.isPlain) project.edit("app/daml-codegen.yaml", "# plain: false", "plain: true");
    await project.manage("run", "codegen");
    await project.manage(...install);
  }
  async function build(fields: string): Promise<void> {
    await project.manage("run", "build");
    await expectFields(project, fields);
  }
  function changeModel(): Promise<void> {
    project.edit("model/Market.daml", "  where", "    sign : Optional Text\n  where");
    return build("owner,goods,sign");
  }
  async function installClone(): Promise<void> {
    const clone = project.clone();
    await clone.manage(...installLocked);
    await expectFields(clone, "owner,goods,sign");
  }

  const steps: (Step | false | undefined)[] = [
    ["init, and an install", setUp],
    ["a build", () => build("owner,goods")],
    app.hasTests && ["its tests", () => project.manage("run", "test")],
    ["a build after a change of the model, with no install", changeModel],
    app.isCloned && ["a fresh clone imports after an install", installClone],
  ];
  return steps.filter((step) => !!step);
}

useScratchSpace();
const wanted = process.argv.slice(2);
const chosen = apps.filter(({ fixture, manager }) => wanted.every((name) => name === fixture || name === manager));
if (chosen.length === 0) throw new Error(`No application is ${wanted.join(" and ")}`);

const packed = scratch();
await outputOf("npm", ["pack", "--ignore-scripts", "--pack-destination", packed], repository);
const tarball = join(packed, readdirSync(packed)[0]);
const registry = (await outputOf("npm", ["config", "get", "registry"], repository)).trim();

let [passed, failed] = [0, 0];

async function check(app: App): Promise<void> {
  // Each step builds on the one before, so those after a failure fail with it.
  let isBroken = false;
  for (const [title, work] of stepsOf(app, tarball, registry)) {
    const start = performance.now();
    const problem: string | undefined = isBroken ? "not run" : await work().then(() => undefined, messageOf);
    const seconds = Math.round((performance.now() - start) / 1000);
    isBroken = problem !== undefined;
    console.log(`${isBroken ? "FAILED" : "ok"}: ${app.fixture} with ${app.manager}: ${title} (${seconds} s)`);
    if (isBroken) console.log(problem);
    if (isBroken) failed++;
    else passed++;
  }
}

// The managers work side by side. Each takes its applications in turn, as Yarn cannot share its cache.
await Promise.all(
  Object.keys(managers).map(async (name) => {
    for (const app of chosen.filter(({ manager }) => manager === name)) await check(app);
  }),
);
console.log(`${passed} passed, ${failed} failed`);
if (failed > 0) process.exitCode = 1;
