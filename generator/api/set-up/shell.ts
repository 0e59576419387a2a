// Reads just enough of a script's shell syntax to tell whether a failed command stops it.

export interface Command {
  readonly words: readonly string[];
  /** Whether the script can still succeed, or go on, after this command has failed. */
  readonly mayFailUnnoticed: boolean;
}

/** Quoted text, escaped characters, and redirections such as `2>&1`, none of which separates two commands. */
const notOperators = /"(?:[^"\\]|\\.)*"|'[^']*'|\\.|[<>]&|&>/gs;

/** After one of these, a script goes on whatever became of the commands before it. */
const ignoresFailure = (operator: string): boolean => ["||", ";", "&", "\n"].includes(operator);

/** The commands at the even places, and the operators between them at the odd ones. */
const partsOf = (script: string): string[] =>
  script
    .trim()
    .replace(notOperators, "_")
    .split(/(&&|\|\||[&|;\n()])/);

/** Whether `other && script` would run some of the script, or succeed, although `other` failed. */
export const needsParentheses = (script: string): boolean => partsOf(script).some(ignoresFailure);

export function commandsOf(script: string): Command[] {
  const parts = partsOf(script);
  return parts.flatMap((part, index) => {
    if (index % 2 === 1 || part.trim() === "") return [];
    const rest = parts.slice(index + 1);
    // A later command in parentheses does not run after a failure.
    let depth = 0;
    const isIgnored = rest.some((next) => {
      depth = Math.max(depth + Number(next === "(") - Number(next === ")"), 0);
      return depth === 0 && ignoresFailure(next);
    });
    return { words: part.trim().split(/\s+/), mayFailUnnoticed: isIgnored || rest[0] === "|" };
  });
}
