// The slips that people and their tools make. None of them changes a name, so none may lose a declaration in silence.

const keywords =
  /\b(?:data|newtype|type|template|interface|exception|instance|class|import|with|where|deriving|choice|nonconsuming|controller|can|do|let|signatory|key|maintainer|viewtype|requires|for)\b(?! *:)/g;
const punctuation = /(?<![-{])[=:|,;()[\]{}](?![-:=])/g;
const oddSpaces = ["\u00a0", "\u2003", "\u3000", "\u200b", "\ufeff", "\u2028", "\u3164", "\u00ad", "\f", "\t"];
const strays = [..."=:|,;()[]{}<>+*!?.#@$%&/\\`'\"~^", "=>", "::", "<-", "{-", "-}"];

const indentOf = (line) => line.search(/\S|$/);
const shift = (line, by) => (line.trim() ? " ".repeat(Math.max(0, indentOf(line) + by)) + line.trimStart() : line);

/** A line, and those below it that are indented further. */
function endOfBlock(lines, at) {
  const end = lines.findIndex((line, index) => index > at && line.trim() && indentOf(line) <= indentOf(lines[at]));
  return end < 0 ? lines.length : end;
}

function replaceOne(line, pattern, random, replace) {
  const match = random.pick([...line.matchAll(pattern)]);
  return match ? line.slice(0, match.index) + replace(match[0]) + line.slice(match.index + match[0].length) : line;
}

function misspell(word, random) {
  const at = random.below(word.length);
  const [before, letter, after] = [word.slice(0, at), word[at], word.slice(at + 1)];
  const swapped = after.slice(0, 1) + letter + after.slice(1);
  return before + random.pick([after, letter + letter + after, `x${after}`, letter.toUpperCase() + after, swapped]);
}

const inLine = (edit) => (lines, at, random) => lines.with(at, edit(lines[at], random));
const shifting = (endOf) => (lines, at, random) => {
  const [end, by] = [endOf(lines, at, random), random.pick([1, 2, 4, 6, -1, -2, -4, -indentOf(lines[at])])];
  return lines.map((line, index) => (index >= at && index < end ? shift(line, by) : line));
};

/** Each takes the lines, the index of one that has code, and a `Random`. */
export const smallEdits = {
  "shift a line": shifting((_lines, at) => at + 1),
  "shift a block": shifting(endOfBlock),
  "shift some lines": shifting((_lines, at, random) => at + 2 + random.below(8)),
  "join two lines": (lines, at) => lines.toSpliced(at, 2, `${lines[at]} ${lines[at + 1]?.trimStart() ?? ""}`),
  "swap two lines": (lines, at) => lines.toSpliced(at, 2, lines[at + 1] ?? "", lines[at]),
  "leave a conflict": (lines, at, random) => {
    const markers = ["<<<<<<< HEAD", "||||||| base", "=======", ">>>>>>> topic"].filter(() => random.below(4) > 0);
    return markers.reduce((result, marker, index) => result.toSpliced(at + 2 * index, 0, marker), lines);
  },
  "leave a patch's mark": inLine((line, random) => random.pick(["+", "-", "> ", "+ "]) + line),
  "paste an odd space": inLine((line, random) => replaceOne(line, /^| /g, random, () => random.pick(oddSpaces))),
  "break a line": inLine((line, random) => replaceOne(line, / /g, random, () => `\n${" ".repeat(random.below(8))}`)),
  "drop a keyword": inLine((line, random) => replaceOne(line, RegExp(`${keywords.source} ?`, "g"), random, () => "")),
  "misspell a keyword": inLine((line, random) => replaceOne(line, keywords, random, (word) => misspell(word, random))),
  "drop the space after a keyword": inLine((line, random) =>
    replaceOne(line, RegExp(`${keywords.source} `, "g"), random, (word) => word.trim()),
  ),
  "drop a symbol": inLine((line, random) => replaceOne(line, punctuation, random, () => "")),
  "change a symbol": inLine((line, random) => replaceOne(line, punctuation, random, () => random.pick(strays))),
  "add a symbol": inLine((line, random) =>
    replaceOne(`${line} `, /^| /g, random, (space) => space + random.pick(strays) + random.pick([space, ""])),
  ),
};
