// Changes valid JSON by inserting text alone, so that all else keeps its bytes.

interface Token {
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

interface Member {
  readonly name: string;
  readonly key: Token;
  /** The value's first token. */
  readonly value: Token;
  readonly end: number;
}

function tokensFrom(json: string, start: number): Token[] {
  const tokens = json.slice(start).matchAll(/"(?:[^"\\]|\\.)*"|[{}[\],:]|[^\s"{}[\],:]+/g);
  return Array.from(tokens, ({ 0: text, index }) => ({ text, start: start + index, end: start + index + text.length }));
}

/** The members of the object that opens at `start`, and where it closes. */
function objectAt(json: string, start: number): { members: Member[]; close: number } {
  const tokens = tokensFrom(json, start);
  const members: Member[] = [];
  let index = 1;
  while (tokens[index].text !== "}") {
    const [key, , value] = tokens.slice(index, (index += 2) + 1);
    let depth = 0;
    do depth += Number(/^[{[]/.test(tokens[index].text)) - Number(/^[}\]]/.test(tokens[index++].text));
    while (depth > 0);
    members.push({ name: JSON.parse(key.text) as string, key, value, end: tokens[index - 1].end });
    if (tokens[index].text === ",") index++;
  }
  return { members, close: tokens[index].start };
}

/** Of two members of one name, `JSON.parse` takes the last. */
const memberOf = (json: string, start: number, name: string): Member | undefined =>
  objectAt(json, start).members.findLast((member) => member.name === name);

const insert = (json: string, at: number, text: string): string => json.slice(0, at) + text + json.slice(at);

/** In ASCII, which is right in whatever encoding the file has. */
const quoted = (text: string): string =>
  JSON.stringify(text).replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);

const spaceBefore = (json: string, at: number): string => json.slice(json.slice(0, at).trimEnd().length, at);

function addMember(json: string, start: number, name: string, value: string, before?: string): string {
  const { members, close } = objectAt(json, start);
  const [first] = objectAt(json, json.indexOf("{")).members;
  const text = quoted(name) + (first ? json.slice(first.key.end, first.value.start) : ": ") + value;
  const last = members.at(-1);
  if (!last) {
    const lineEnd = json.includes("\r\n") ? "\r\n" : "\n";
    const outer = first ? spaceBefore(json, first.key.start) : lineEnd;
    const step = first ? /\n([ \t]*)$/.exec(outer)?.[1] : "  ";
    const closing = spaceBefore(json, close) ? "" : outer;
    return insert(json, start + 1, outer + (step ?? "") + text + closing);
  }
  const space = spaceBefore(json, last.key.start);
  const next = members.find((member) => member.name === before);
  return next ? insert(json, next.key.start, `${text},${space}`) : insert(json, last.end, `,${space}${text}`);
}

/** Adds a string to a top-level object, which it adds too if need be: before the member `before`, or else last. */
export function addString(json: string, section: string, name: string, value: string, before?: string): string {
  const root = json.indexOf("{");
  const withSection = memberOf(json, root, section) ? json : addMember(json, root, section, "{}");
  return addMember(withSection, memberOf(withSection, root, section)!.value.start, name, quoted(value), before);
}

/** Puts text at the start and at the end of a string in a top-level object. */
export function surroundString(json: string, section: string, name: string, before: string, after: string): string {
  const { value } = memberOf(json, memberOf(json, json.indexOf("{"), section)!.value.start, name)!;
  const escaped = (text: string): string => quoted(text).slice(1, -1);
  return insert(insert(json, value.end - 1, escaped(after)), value.start + 1, escaped(before));
}
