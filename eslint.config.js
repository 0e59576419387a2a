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
const alsoForbidden = {
  ir: [anyPackage],
  runtime: [anyPackage],
  upgrade: [anyPackage],
  frontend: [theDisk],
  load: [theDisk],
  link: [anyPackage],
  emit: [theDisk],
};

const flowRules = Object.entries(mayImport).map(([folder, allowed]) => {
  const others = Object.keys(mayImport).filter((other) => other !== folder && !allowed.includes(other));
  const upstream = {
    regex: `^(\\.\\./)+(${others.join("|")})/`,
    message: `${folder}/ may import only: ${allowed.join(", ") || "itself"}.`,
  };
  // The rule on imports does not see import(). A selector's pattern cannot hold a bare slash.
  const lazyImport = `ImportExpression[source.value=/${upstream.regex.replaceAll("/", "\\x2F")}/]`;
  return {
    files: [`generator/${folder}/**`],
    rules: {
      "no-restricted-imports": ["error", { patterns: [upstream, ...(alsoForbidden[folder] ?? [])] }],
      "no-restricted-syntax": ["error", { selector: lazyImport, message: upstream.message }],
    },
  };
});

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
  {
    files: ["generator/runtime/react.ts"],
    rules: {
      "no-restricted-imports": [
        "error",
        { patterns: [{ regex: "^(?!react$|\\./)", message: "The hooks import only React and the runtime." }] },
      ],
    },
  },
  {
    files: ["tools/**"],
    rules: {
      "no-restricted-imports": [
        "error",
        { patterns: [{ regex: "^(\\.\\./)+tests/", message: "The tests may use the tools, but not the reverse." }] },
      ],
    },
  },
);
