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
  lf: ["diagnostics", "ir"],
  frontend: ["diagnostics", "ir", "lf"],
  engine: ["diagnostics", "lf", "runtime"],
  script: ["diagnostics", "lf", "runtime", "engine"],
  sandbox: ["diagnostics", "lf", "runtime", "engine", "script"],
  upgrade: ["diagnostics", "ir"],
  emit: ["diagnostics", "ir", "runtime"],
  output: ["diagnostics", "ir"],
  load: ["diagnostics", "ir", "project", "lf", "frontend"],
  link: ["diagnostics", "ir", "project", "frontend", "load"],
  cache: ["diagnostics", "project", "load", "output"],
  install: ["diagnostics", "project"],
  run: ["diagnostics", "ir", "project", "load", "link", "emit", "output", "cache"],
  api: [
    ...["diagnostics", "ir", "project", "lf", "load", "link", "upgrade", "emit", "output", "run"],
    ...["cache", "install", "runtime", "engine", "script", "sandbox", "frontend"],
  ],
  cli: ["diagnostics", "ir", "project", "upgrade", "emit", "api", "run", "load", "cache"],
};

const anyPackage = { regex: "^[^.]", message: "This folder imports nothing from outside the generator." };
const onlyReact = { regex: "^(?!react$|\\.)", message: "The hooks import only React and the runtime." };
const theDisk = { regex: "^(node:)?fs", message: "This folder does not touch the disk." };
const anythingOfNode = { regex: "^node:", message: "This folder runs in a browser too." };
const theEntries = {
  regex: "^(\\.\\./)+(index|vite|sandbox)\\.js$",
  message: "The package's entries lead to every folder.",
};
const alsoForbidden = {
  ir: [anyPackage],
  runtime: [anyPackage],
  upgrade: [anyPackage],
  diagnostics: [theDisk],
  link: [anyPackage],
  lf: [theDisk],
  engine: [anythingOfNode],
  script: [anythingOfNode],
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

const foldersIn = (path) => readdirSync(new URL(path, import.meta.url)).filter((name) => !name.includes("."));

/** A new folder may import no other, and be imported by none, until it is listed above. */
const folders = foldersIn("generator");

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

// Inside runtime/, imports point towards core/. The entries at its top may import any of its folders.
const runtimeMayImport = {
  core: [],
  client: ["core"],
  store: ["core", "client"],
  admin: ["core", "client"],
  wallet: ["core", "client"],
  memory: ["core", "client"],
  react: ["core", "client", "store", "admin", "wallet", "memory"],
};

const runtimeRules = foldersIn("generator/runtime").map((folder) => {
  const allowed = runtimeMayImport[folder] ?? [];
  const againstTheFlow = {
    regex: `^\\.\\./(?!(${[folder, ...allowed].join("|")})/)`,
    message: `runtime/${folder}/ may import only: ${allowed.join(", ") || "itself"}.`,
  };
  const packages = folder === "react" ? onlyReact : anyPackage;
  return { files: [`generator/runtime/${folder}/**`], rules: forbidding([againstTheFlow, packages]) };
});

// What a run learns in another way is not in its stamp, so a change of it would leave the output stale.
const askTheWorkspace = "Ask the Workspace, which notes each answer.";
const workspaceRules = ["project", "frontend", "load", "link", "emit"].map((folder) => ({
  files: [`generator/${folder}/**`],
  ignores: ["generator/project/{disk,workspace}.ts", "generator/load/package-service.ts"],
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
  ...runtimeRules,
  ...workspaceRules,
  {
    files: ["generator/runtime/react.ts"],
    rules: forbidding([onlyReact, { regex: "^\\.\\./", message: onlyReact.message }]),
  },
  {
    files: ["tools/**"],
    rules: forbidding([{ regex: "^(\\.\\./)+tests/", message: "The tests may use the tools, but not the reverse." }]),
  },
);
