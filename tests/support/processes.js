import { setTimeout as sleep } from "node:timers/promises";
import { bin, node, tsc } from "../../build/support/processes.js";
import { writeFiles } from "./files.js";

export * from "../../build/support/processes.js";

export const codegen = (args, cwd, env) => node([bin, ...args], cwd, env);

/** Runs a script in Node itself, outside jest's module loader, and returns what it prints. */
export async function runScript(folder, name, text) {
  const { code, stdout, stderr } = await node([name], writeFiles(folder, { [name]: text }));
  if (code !== 0) throw new Error(stderr);
  return stdout.trim();
}

const exactly =
  "type Exactly<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;";

/**
 * Compiles a snippet with TypeScript 5 and 7. A call that must fail has `@ts-expect-error` above it,
 * and `same<A, B>(true)` compiles only for identical types.
 */
export async function typeErrors(folder, snippet, options) {
  writeFiles(folder, {
    "check.ts": `${snippet}\n${exactly}\ndeclare function same<A, B>(proof: Exactly<A, B>): void;\nexport {};\n`,
  });
  const outputs = await Promise.all([
    tsc(folder, ["check.ts"], { options }),
    tsc(folder, ["check.ts"], { version: 7, resolution: "bundler", options }),
  ]);
  return outputs.join("");
}

export async function until(condition) {
  for (let tries = 0; tries < 3000; tries++) {
    if (await condition()) return;
    await sleep(20);
  }
  throw new Error(`Gave up waiting for ${condition}`);
}
