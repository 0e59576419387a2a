// The part of the C preprocessor that Daml code uses: conditionals and macros. Line numbers are kept.
import { limits } from "../../ir/limits.js";
import type { Complain } from "./lexer.js";

export type Macros = Readonly<Record<string, string>>;

interface Macro {
  readonly params?: readonly string[];
  readonly body: string;
}

type Defined = Map<string, Macro>;

/** Macros that name each other settle within a few rounds, or never. */
const mostRounds = 8;
const longestLine = 100_000;

function expand(line: string, defined: Defined): string {
  let budget = longestLine;
  const replace = (whole: string, name = "", call?: string): string => {
    const macro = budget > 0 ? defined.get(name) : undefined;
    if (!macro || (macro.params === undefined) !== (call === undefined)) return whole;
    budget -= macro.body.length + 1;
    const args = call?.split(",") ?? [];
    return macro.body.replace(/\w+/g, (word) => args[macro.params?.indexOf(word) ?? -1]?.trim() ?? word);
  };
  for (let round = 0; round < mostRounds && line.length < longestLine; round++) {
    const expanded = line
      .replace(/"[^"]*"|\b([A-Za-z_]\w*)\(([^()]{0,200})\)/g, replace)
      .replace(/"[^"]*"|\b([A-Za-z_]\w*)/g, (whole, name?: string) => replace(whole, name));
    if (expanded === line) break;
    line = expanded;
  }
  return line;
}

const operatorLevels: readonly Readonly<Record<string, (left: number, right: number) => boolean | number>>[] = [
  { "||": (left, right) => Boolean(left || right) },
  { "&&": (left, right) => Boolean(left && right) },
  { "==": (left, right) => left === right, "!=": (left, right) => left !== right },
  {
    "<": (left, right) => left < right,
    ">": (left, right) => left > right,
    "<=": (left, right) => left <= right,
    ">=": (left, right) => left >= right,
  },
  { "+": (left, right) => left + right, "-": (left, right) => left - right },
];

/** The value of an `#if` condition, or undefined where it cannot be read. */
function evaluate(condition: string, defined: Defined): boolean | undefined {
  const known = condition.replace(/\bdefined\s*(?:\(\s*(\w+)\s*\)|(\w+))/g, (_whole, inner?: string, bare?: string) =>
    defined.has(inner ?? bare!) ? "1" : "0",
  );
  const tokens = expand(known, defined).match(/\w+|&&|\|\||[=!<>]=|\S/g) ?? [];
  let index = 0;
  let sound = tokens.length <= limits.typeDepth;
  const operand = (): number => {
    const token = tokens[index++] ?? "";
    if (token === "!") return Number(!operand());
    const value = token === "(" ? level(0) : Number(token) || 0;
    sound &&= token === "(" ? tokens[index++] === ")" : /^\w/.test(token);
    return value;
  };
  const level = (depth: number): number => {
    if (depth === operatorLevels.length) return operand();
    let value = level(depth + 1);
    while (Object.hasOwn(operatorLevels[depth], tokens[index] ?? "")) {
      value = Number(operatorLevels[depth][tokens[index++]](value, level(depth + 1)));
    }
    return value;
  };
  const value = sound && level(0) !== 0;
  return sound && index === tokens.length ? value : undefined;
}

/** Lines whose text depends on a file that `#include` names. */
export interface UnknownLines {
  readonly file: string;
  readonly first: number;
  readonly last: number;
}

export interface Preprocessed {
  readonly text: string;
  readonly includes: readonly UnknownLines[];
  /** Conditionals on a macro that an included file may define. */
  readonly guesses: readonly UnknownLines[];
}

const harmlessDirectives = ["pragma", "warning", "line", "ident"];

/** The compiler alone defines the macros that start with DAML_. */
const namesUnknownMacro = (condition: string, defined: Defined): boolean =>
  (condition.match(/\b[A-Za-z_]\w*/g) ?? []).some((name) => !/^(defined$|DAML_)/.test(name) && !defined.has(name));

export function preprocess(text: string, macros: Macros, complain: Complain): Preprocessed {
  const defined: Defined = new Map(Object.entries(macros).map(([name, body]) => [name, { body }]));
  const branches: { readonly line: number; active: boolean; settled: boolean; isGuess?: boolean }[] = [];
  const includes: UnknownLines[] = [];
  const guesses: UnknownLines[] = [];
  const lines = text.split("\n");

  for (let index = 0; index < lines.length; index++) {
    const at = { line: index + 1, column: 1 };
    const branch = branches.at(-1);
    const active = branch?.active ?? true;
    const directive = /^#\s*([a-z]+)\s*(.*)/.exec(lines[index]);
    lines[index] = active && !directive ? expand(lines[index], defined) : "";
    if (!directive) continue;

    let rest = directive[2];
    while (rest.endsWith("\\") && index + 1 < lines.length) {
      rest = `${rest.slice(0, -1)} ${lines[++index]}`;
      lines[index] = "";
    }
    rest = rest.replace(/\/\*.*?\*\//g, "").trim();
    const [, name = "", params, body = ""] = /^(\w*)(?:\(([^)]*)\))?\s*(.*)/.exec(rest)!;
    const word = directive[1];
    let isGuess = false;
    const holds = (): boolean => {
      isGuess = includes.length > 0 && word !== "else" && namesUnknownMacro(rest, defined);
      const value = word.endsWith("def")
        ? defined.has(name) === (word === "ifdef")
        : word === "else" || evaluate(rest, defined);
      if (value === undefined)
        complain("this condition cannot be read", at, "Use defined(), numbers, comparisons, !, && and ||.");
      return value ?? false;
    };

    if (word === "if" || word === "ifdef" || word === "ifndef") {
      const taken = active && holds();
      branches.push({ line: at.line, active: taken, settled: taken || !active, isGuess });
    } else if (word === "endif") {
      // The compiler lets a stray one pass.
      if (branches.pop()?.isGuess) guesses.push({ file: includes.at(-1)!.file, first: branch!.line, last: at.line });
    } else if (word === "elif" || word === "else") {
      if (!branch) complain(`#${word} has no #if`, at, "Remove it, or add the #if.");
      else {
        branch.active = !branch.settled && holds();
        branch.settled ||= branch.active;
        branch.isGuess ||= isGuess;
      }
    } else if (!active) continue;
    else if (word === "define") defined.set(name, { params: params?.split(",").map((param) => param.trim()), body });
    else if (word === "undef") defined.delete(name);
    else if (word === "error") complain(`#error ${rest}`, at, "Check the --target in daml.yaml.");
    else if (word === "include") includes.push({ file: rest.slice(0, 200), first: at.line, last: at.line });
    else if (!harmlessDirectives.includes(word))
      complain(`#${word.slice(0, 40)} is not a preprocessor directive`, at, "Remove the #, or check the spelling.");
  }
  for (const { line } of branches) complain("this #if has no #endif", { line, column: 1 }, "Add the #endif.");
  return { text: lines.join("\n"), includes, guesses };
}
