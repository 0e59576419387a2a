import { execFile } from "node:child_process";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { repository, writeFiles } from "./files.js";

export const bin = join(repository, "dist/cli/bin.js");

export function run(command, args, cwd, env = {}) {
  // Under `npm test`, npm's own variables would point a nested npm at this repository.
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^npm_(?!config_(registry|userconfig|cache)$)/.test(name),
  );
  const options = { cwd, env: { ...Object.fromEntries(inherited), ...env }, maxBuffer: 2 ** 28 };
  return new Promise((resolve) => {
    execFile(command, args, options, (failure, stdout, stderr) =>
      resolve({ code: failure ? (failure.code ?? failure.signal) : 0, stdout, stderr }),
    );
  });
}

export const node = (args, cwd, env) => run(process.execPath, args, cwd, env);

export const codegen = (args, cwd, env) => node([bin, ...args], cwd, env);

/** Runs a script in Node itself, outside jest's module loader, and returns what it prints. */
export async function runScript(folder, name, text) {
  const { code, stdout, stderr } = await node([name], writeFiles(folder, { [name]: text }));
  if (code !== 0) throw new Error(stderr);
  return stdout.trim();
}

export const compilers = { 5: "node_modules/typescript/bin/tsc", 7: "node_modules/typescript7/bin/tsc" };

export const resolutions = {
  nodenext: { module: "nodenext" },
  bundler: { module: "esnext", moduleResolution: "bundler" },
};

/** What a compiler says of these files under `strict`, without `skipLibCheck`. It is empty when all is well. */
export async function tsc(folder, include, { version = 5, resolution = "nodenext", options = {} } = {}) {
  const compilerOptions = {
    strict: true,
    noEmit: true,
    target: "es2022",
    types: [],
    ...resolutions[resolution],
    ...options,
  };
  const config = `tsconfig.${version}.${resolution}.json`;
  writeFiles(folder, { [config]: JSON.stringify({ compilerOptions, include }) });
  const { stdout, stderr } = await node([join(repository, compilers[version]), "-p", config], folder);
  return stdout + stderr;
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
