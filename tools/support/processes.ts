// Child processes, for the tools and the tests.
import { execFile } from "node:child_process";
import { join } from "node:path";
import { repository, writeFiles } from "./files.js";

export interface Outcome {
  /** The exit code, or the signal that ended the process. */
  readonly code: number | string | undefined;
  readonly stdout: string;
  readonly stderr: string;
}

export const bin = join(repository, "dist/cli/bin.js");

export function run(command: string, args: string[], cwd?: string, env: NodeJS.ProcessEnv = {}): Promise<Outcome> {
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

export const node = (args: string[], cwd?: string, env?: NodeJS.ProcessEnv): Promise<Outcome> =>
  run(process.execPath, args, cwd, env);

export const compilers = { 5: "node_modules/typescript/bin/tsc", 7: "node_modules/typescript7/bin/tsc" };

export const resolutions = {
  nodenext: { module: "nodenext" },
  bundler: { module: "esnext", moduleResolution: "bundler" },
};

export interface CompilerChoice {
  readonly version?: keyof typeof compilers;
  readonly resolution?: keyof typeof resolutions;
  readonly options?: object;
}

/** What a compiler says of these files under `strict`, without `skipLibCheck`. It is empty when all is well. */
export async function tsc(folder: string, include: string[], choice: CompilerChoice = {}): Promise<string> {
  const { version = 5, resolution = "nodenext", options = {} } = choice;
  const compilerOptions = {
    strict: true,
    noEmit: true,
    target: "es2022",
    types: [],
    // Checking the compiler's own lib.dom.d.ts would take most of the time.
    skipDefaultLibCheck: true,
    ...resolutions[resolution],
    ...options,
  };
  const config = `tsconfig.${version}.${resolution}.json`;
  writeFiles(folder, { [config]: JSON.stringify({ compilerOptions, include }) });
  const { code, stdout, stderr } = await node([join(repository, compilers[version]), "-p", config], folder);
  // A compiler that is killed says nothing, which must not pass for success.
  return stdout + stderr || (code === 0 ? "" : `The compiler ended with ${code}`);
}
