// The arguments of each command. A command's own code is loaded only when it runs.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { Command, CommanderError, InvalidArgumentError, Option } from "commander";
import { generateJs, type JsOptions } from "../api/generate-js.js";
import type { Options } from "../api/options.js";
import { faultIn, jsDialects, layouts, moduleFormats } from "../project/settings.js";
import { withCommand } from "./folder-or-command.js";
import { generateCommand, reportResult } from "./generate-command.js";
import type * as Sandbox from "./sandbox-command.js";
import { Terminal } from "./terminal.js";
import type * as Test from "./test-command.js";
import type { UpgradeFlags } from "./upgrade-command.js";

const wrongCall = 2;

const checked =
  (setting: keyof typeof faultIn) =>
  (value: string): string => {
    const fault = faultIn[setting](value);
    if (fault) throw new InvalidArgumentError(`It ${fault}.`);
    return value;
  };

const assignments =
  (setting: "prefix" | "packageId") =>
  (text: string, earlier: Record<string, string> = {}): Record<string, string> => {
    const [, unit, value] = /^([^=]+)=(.*)$/.exec(text) ?? [];
    if (!unit) throw new InvalidArgumentError("It must have the form NAME-VERSION=VALUE.");
    return { ...earlier, [unit]: checked(setting)(value) };
  };

function portNumber(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65535) throw new InvalidArgumentError("It must be from 0 to 65535.");
  return Number(text);
}

function withLedgerOptions(command: Command): Command {
  return command
    .option("--ledger <url>", "download ledger dependencies from this JSON Ledger API")
    .option("--token-file <file>", "the ledger's access token (default: $DAML_LEDGER_TOKEN)");
}

const packageIdOption = (): Option =>
  new Option("--package-id <name-version=id>", "the id of a package read from source (repeatable)").argParser(
    assignments("packageId"),
  );
const configOption = (): Option => new Option("--config <file>", "the config file (default: daml-codegen.yaml)");
const allowMissingDescription = "leave out what needs a missing dependency, and name it in a warning";
const checkDescription = "write nothing, and fail if the output is out of date";

/** What runs Daml is in bundles of its own (tools/bundle.js), so a run that only generates reads none of it. */
const bundled = <Module>(name: string): Module => createRequire(import.meta.url)(`./${name}.bundle.cjs`) as Module;

interface JsFlags extends JsOptions {
  readonly outputDirectory?: string;
  readonly npmScope?: string;
  readonly verbosity?: string;
}

export function createProgram(argv: readonly string[], terminal: Terminal, exit: (code: number) => void): Command {
  const { version } = JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8")) as {
    version: string;
  };
  const program = new Command("codegen")
    .description(
      "Generates typed TypeScript packages from Daml source or DARs.\n`generate` is the default command: see `codegen generate --help`.",
    )
    .version(version, "--version")
    .exitOverride()
    .configureOutput({ writeErr: (text) => terminal.complain(text.trimEnd()) })
    .showHelpAfterError("See `codegen --help`.");

  withLedgerOptions(program.command("generate", { isDefault: true }))
    .description("generate TypeScript packages")
    .argument(
      "[input...]",
      "project folders, daml.yaml, multi-package.yaml, .dar, .dalf or .daml files, or globs (default: .)",
    )
    .option("-o, --output <dir>", "the output folder (default: out)")
    .option("-s, --scope <scope>", "the npm scope (default: daml.js)", checked("scope"))
    .option("--name <name>", "the output's npm name, in the single layout (default: @SCOPE/model)", checked("name"))
    .addOption(
      new Option("--layout <layout>", "one npm package, or one for each Daml package (default: single)").choices(
        layouts,
      ),
    )
    .addOption(new Option("--module <format>", "the module format (default: esm)").choices(moduleFormats))
    .option(
      "--prefix <name-version=Prefix>",
      "export a dependency under a module prefix (repeatable)",
      assignments("prefix"),
    )
    .addOption(packageIdOption())
    .option("--templates <dir>", "Handlebars templates that replace the built-in ones")
    .option("--json-schema", "also write a JSON Schema for each type")
    .option("--no-json-schema", "override the config")
    .option("--plain", "make every value JSON data: a Map is an array of [key, value]")
    .option("--no-plain", "override the config")
    .option("--allow-missing", allowMissingDescription)
    .option("--no-allow-missing", "override the config")
    .option("--check", checkDescription)
    .option("--no-check", "override the config")
    .option("--watch", "generate again whenever an input changes")
    .option("--no-watch", "override the config")
    .addOption(configOption())
    .action(async (input: string[], flags: Options, command: Command) => {
      if (flags.check && flags.watch) command.error("error: --check and --watch cannot be used together");
      exit(await generateCommand({ ...flags, input }, argv, terminal));
    });

  withLedgerOptions(program.command("js"))
    .description("a drop-in replacement for `daml codegen js`")
    .argument("[input...]", "DARs or projects (default: the project in this folder)")
    .option("-o, --output-directory <dir>", "the output folder (default: from daml.yaml)")
    .option("-s, --npm-scope <scope>", "the npm scope (default: from daml.yaml, or daml.js)", checked("scope"))
    .addOption(new Option("-V, --verbosity <level>", "0 prints errors only").choices(["0", "1", "2", "3", "4"]))
    .addOption(new Option("--dialect <dialect>", "the wire format (default: v1)").choices(jsDialects))
    .option("--no-exports-map", "leave out the exports maps, so that Vite and webpack 5 take a path that ends in /")
    .addOption(packageIdOption())
    .option("--allow-missing", allowMissingDescription)
    .option("--check", checkDescription)
    .action(async (input: string[], { outputDirectory, npmScope, verbosity, ...flags }: JsFlags) => {
      const result = await generateJs({
        ...flags,
        input,
        output: outputDirectory,
        scope: npmScope,
        onProgress: terminal.progress,
      });
      exit(verbosity === "0" && result.stale.length === 0 ? 0 : reportResult(result, argv, terminal));
    });

  withLedgerOptions(program.command("inspect"))
    .description("list packages, modules, templates and choices")
    .argument("<input>", "a DAR, a DALF or a project")
    .option("--json", "print JSON in the format of `damlc inspect-dar --json`")
    .option("--allow-missing", allowMissingDescription)
    .addOption(configOption())
    .action(async (input: string, flags: object) =>
      exit(await (await import("./inspect-command.js")).inspectCommand(input, flags, terminal)),
    );

  withLedgerOptions(program.command("upgrade-check"))
    .description("check a new version against the Smart Contract Upgrade rules")
    .argument("[old]", "a project or a DAR (default: `upgrades` in daml.yaml)")
    .argument("[new]", "a project or a DAR (default: .)")
    .option("--against <ref>", "take the old version from this git revision, and pass at most the new one")
    .option("--json", "print { compatible, changes, changedClauses, uncomparedClauses }")
    .addOption(new Option("--markdown", "print a report for a pull request").conflicts("json"))
    .option("--templates <dir>", "a folder with your own upgrade-report.hbs")
    .addOption(configOption())
    .action(async (old: string | undefined, next: string | undefined, flags: UpgradeFlags, command: Command) => {
      if (flags.against !== undefined) {
        if (next !== undefined) command.error("error: --against names the old version, so pass only NEW");
        [old, next] = [undefined, old];
      } else if (old !== undefined && next === undefined) command.error("error: pass both OLD and NEW, or neither");
      exit(await (await import("./upgrade-command.js")).upgradeCommand({ ...flags, old, new: next }, terminal));
    });

  program
    .command("test")
    .description("run the Daml Scripts of a DAR, with no JVM")
    .argument("[input...]", "DARs, or projects that have been built (default: .)")
    .option("--filter <text>", "run only the scripts whose Module:name contains this text")
    .addOption(new Option("--show <view>", "print each script's results").choices(["table", "transactions"]))
    .option("--archived", "list archived contracts too")
    .option("--disclosure", "show why a party sees a contract: S, O, W or D")
    .option("--html <file>", "write the results as one web page")
    .option("--junit <file>", "write the results as JUnit XML")
    .option("--json", "print { scripts, coverage }")
    .action(async (input: string[], flags: Test.TestFlags) =>
      exit(await bundled<typeof Test>("test-command").testCommand(input, flags)),
    );

  program
    .command("sandbox")
    .description("serve a ledger in memory that runs the Daml of a DAR, for development and tests")
    .argument("[input...]", "DARs, or projects that have been built (default: .)")
    .option("--port <port>", "the port on 127.0.0.1, or 0 for a free one", portNumber, 7575)
    .option("--init <Module:script>", "seed the ledger with this script")
    .option("--watch", "start a new ledger whenever a DAR is built again")
    .option("--run <command>", "run this command with LEDGER_URL set, and end with it")
    .option("--secret <text>", "ask for HS256 tokens that are signed with this, and check their users' rights")
    .action(async (input: string[], flags: Sandbox.SandboxFlags) =>
      exit(await bundled<typeof Sandbox>("sandbox-command").sandboxCommand(input, flags)),
    );

  program
    .command("init")
    .description("write daml-codegen.yaml, and make package.json generate and use the output")
    .argument("[project]", "the Daml project (default: the nearest one)")
    .action(async (input: string | undefined) => {
      const { initCommand } = await import("./init-command.js");
      await initCommand(input, terminal);
    });
  return program;
}

/** Runs the command line, and returns its exit code. */
export async function main(argv: readonly string[]): Promise<number> {
  const terminal = new Terminal();
  let exitCode = 0;
  try {
    const program = createProgram(argv, terminal, (code) => (exitCode = code));
    await program.parseAsync(
      withCommand(argv, program, (note) => terminal.complain(note)),
      { from: "user" },
    );
    return exitCode;
  } catch (thrown) {
    if (thrown instanceof CommanderError) return thrown.exitCode === 0 ? 0 : wrongCall;
    terminal.fail(thrown);
    return 1;
  }
}
