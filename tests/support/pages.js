// The README and the docs, as the tests read them.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { assemble, dar } from "../../build/lf-text/index.js";
import { read, repository } from "./files.js";

export const pages = [
  "README.md",
  ...readdirSync(join(repository, "docs"), { recursive: true })
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];

const invoices = `module Invoices
template Invoice { issuer: Party, debtor: Party, amount: Numeric 10, memo: Text } where
  signatory [issuer]
  observer [debtor]
  choice Settle {} : () controller [debtor] do { pure () }`;

/** Stands for what `dpm build` makes of the tutorial's model. */
export const tutorialDar = {
  path: "model/.daml/dist/invoices-1.0.0.dar",
  bytes: dar(assemble(invoices, { name: "invoices", version: "1.0.0", lf: "2.2" })),
};

/** The code blocks of a page. A block whose first line is a comment with a path, such as `// src/App.tsx`, is that file. */
export function blocksIn(page) {
  const markdown = read(repository, page);
  return [...markdown.matchAll(/^( *)```(\w*)\n([^]*?)^\1```/gm)].map(({ 1: indent, 2: language, 3: body, index }) => {
    const text = body.replace(new RegExp(`^${indent}`, "gm"), "");
    const file = /^(?:\/\/|--|#|<!--) ([\w./-]+\.\w+)(?: -->)?\n/.exec(text)?.[1];
    return { page, line: markdown.slice(0, index).split("\n").length, language, text, file };
  });
}
