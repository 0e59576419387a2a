// Script results as the XML that CI servers read.
import { type Markup, markup } from "./markup.js";
import type { ScriptSummary } from "./views.js";

export interface JunitCase extends ScriptSummary {
  readonly milliseconds: number;
  readonly failure?: { readonly message: string; readonly details: string } | undefined;
}

const seconds = (cases: readonly JunitCase[]): string =>
  (cases.reduce((sum, { milliseconds }) => sum + milliseconds, 0) / 1000).toFixed(3);

function totals(cases: readonly JunitCase[]): Markup {
  const failures = cases.filter(({ failure }) => failure).length;
  return markup`tests="${cases.length}" failures="${failures}" errors="0" time="${seconds(cases)}"`;
}

function testCase(script: JunitCase): Markup {
  const { name, failure, trace } = script;
  const children = [
    failure && markup`\n      <failure message="${failure.message}">${failure.details}</failure>`,
    trace.length > 0 && markup`\n      <system-out>${trace.map(({ message }) => `${message}\n`)}</system-out>`,
  ];
  const body = children.some(Boolean) ? markup`>${children}\n    </testcase>` : markup` />`;
  return markup`    <testcase name="${name}" classname="${name.split(":")[0]}" time="${seconds([script])}"${body}\n`;
}

/** A suite for each package. */
export function junitXml(cases: readonly JunitCase[]): string {
  const suites = [...new Set(cases.map((script) => script.package))].map((name) => {
    const own = cases.filter((script) => script.package === name);
    return markup`  <testsuite name="${name}" ${totals(own)}>\n${own.map(testCase)}  </testsuite>\n`;
  });
  return markup`<?xml version="1.0" encoding="UTF-8"?>\n<testsuites ${totals(cases)}>\n${suites}</testsuites>\n`.source;
}
