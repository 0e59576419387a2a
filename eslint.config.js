import { readdirSync } from "node:fs";
import js from "@eslint/js";
import globals from "globals";
import typescript from "typescript-eslint";

// Data flows one way. Each folder of generator/ may import only these others.
const mayImport = {
  ir: [],
  diagnostics: ["ir"],
  runtime: [],
  official: ["runtime"],
  project: ["diagnostics", "ir"],
  frontend: ["diagnostics", "ir"],
  upgrade: ["diagnostics", "ir"],
  emit: ["diagnostics", "ir", "runtime"],
  output: ["diagnostics", "ir"],
  load: ["diagnostics", "ir", "project", "frontend"],
  link: ["diagnostics", "ir", "project", "frontend", "load"],
  run: ["diagnostics", "ir", "project", "load", "link", "emit", "output"],
  api: ["diagnostics", "ir", "project", "load", "link", "upgrade", "emit", "output", "run"],
  cli: ["diagnostics", "ir", "project", "upgrade", "emit", "api", "run", "load"],
};

const anyPackage = { regex: "^[^.]", message: "This folder imports nothing from outside the generator." };
const theDisk = { regex: "^(node:)?fs", message: "This folder does not touch the disk." };
const theEntries = { regex: "^(\\.\\./)+(index|vite)\\.js$", message: "The package's entries lead to every folder." };
const alsoForbidden = {
  ir: [anyPackage],
  runtime: [anyPackage],
  upgrade: [anyPackage],
  diagnostics: [theDisk],
  link: [anyPackage],
};

/** The rule on imports does not see import(), so each pattern is given to both rules. */
function forbidding(patterns) {
  const lazyImports = patterns
    .filter(({ allowImportNames }) => !allowImportNames)
    // A selector's pattern cannot hold a bare slash.
    .map(({ regex, message }) => ({
      selector: `ImportExpression[source.value=/${regex.replaceAll("/", "\\x2F")}/]`,
      message,
    }));
  return { "no-restricted-imports": ["error", { patterns }], "no-restricted-syntax": ["error", ...lazyImports] };
}

/** A new folder may import no other, and be imported by none, until it is listed above. */
const folders = readdirSync(new URL("generator", import.meta.url)).filter((name) => !name.includes("."));

function flowPatterns(folder) {
  const allowed = mayImport[folder] ?? [];
  const others = folders.filter((other) => other !== folder && !allowed.includes(other));
  const message = `${folder}/ may import only: ${allowed.join(", ") || "itself"}.`;
  return [{ regex: `^(\\.\\./)+(${others.join("|")})/`, message }, theEntries, ...(alsoForbidden[folder] ?? [])];
}

const flowRules = folders.map((folder) => ({
  files: [`generator/${folder}/**`],
  rules: forbidding(flowPatterns(folder)),
}));

// What a run learns in another way is not in its stamp, so a change of it would leave the output stale.
const askTheWorkspace = "Ask the Workspace, which notes each answer.";
const workspaceRules = ["project", "frontend", "load", "link", "emit"].map((folder) => ({
  files: [`generator/${folder}/**`],
  ignores: ["generator/project/{disk,workspace,ledger}.ts"],
  rules: {
    ...forbidding([
      ...flowPatterns(folder),
      { ...theDisk, message: askTheWorkspace },
      { regex: "/disk\\.js$", allowImportNames: ["ancestorsOf", "isWithin"], message: askTheWorkspace },
    ]),
    "no-restricted-globals": ["error", { name: "process", message: askTheWorkspace }],
  },
}));

export default typescript.config(
  { ignores: ["build/", "dist/", "out/", "sample-projects/front-end/{dist,generated}/"] },
  js.configs.recommended,
  { files: ["**/*.js"], languageOptions: { globals: globals.node } },
  { files: ["tests/**/*.js"], languageOptions: { globals: globals.jest } },
  {
    files: ["**/*.{ts,tsx}"],
    extends: [typescript.configs.recommended],
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_", varsIgnorePattern: "^_" }],
    },
  },
  { rules: { eqeqeq: "error", "no-eval": "error", "no-new-func": "error", "no-control-regex": "off" } },
  ...flowRules,
  ...workspaceRules,
  {
    files: ["generator/runtime/react.ts"],
    rules: forbidding([{ regex: "^(?!react$|\\./)", message: "The hooks import only React and the runtime." }]),
  },
  {
    files: ["tools/**"],
    rules: forbidding([{ regex: "^(\\.\\./)+tests/", message: "The tests may use the tools, but not the reverse." }]),
  },
);
