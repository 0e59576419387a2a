// Seeded damage to text, bytes and JSON.

const fragments =
  `with where data template choice interface key controller can do let in import module type deriving = : | , ; ( ) [ ] { } {- -} -- " ' \\ \` . -> => :+: infixr #if #endif {-#LANGUAGE\tCPP#-} a T 1 é 𐐨 \0`
    .split(" ")
    .concat(["\n", "\n  ", "\t", "-- |"]);

/** Cuts, copies or inserts a piece at a few places. `pieces` gives what may be inserted. */
function mutateSequence(sequence, random, piece, join) {
  for (let count = 1 + random.below(3); count > 0; count--) {
    const [at, from, length] = [random.below(sequence.length + 1), random.below(sequence.length + 1), random.below(20)];
    const inserted = random.pick([piece(), piece(), sequence.slice(from, from + length), sequence.slice(0, 0)]);
    sequence = join([sequence.slice(0, at), inserted, sequence.slice(at + random.pick([0, inserted.length, length]))]);
  }
  return sequence;
}

export const mutateText = (text, random) =>
  mutateSequence(
    text,
    random,
    () => random.pick(fragments) + random.pick(["", " "]),
    (parts) => parts.join(""),
  );

export function mutateBytes(bytes, random) {
  const piece = () => Buffer.from([random.pick([0, 1, 2, 8, 0x7f, 0xff, random.below(256)])]);
  if (random.below(4) === 0) return mutateSequence(bytes, random, piece, Buffer.concat);
  // A change in place keeps the lengths of the enclosing messages right, so it reaches further in.
  const copy = Buffer.from(bytes);
  copy[random.below(copy.length)] = piece()[0];
  return copy;
}

const oddValues = [
  null,
  true,
  0,
  1.5,
  2 ** 53,
  "",
  "0",
  "-",
  "1e3",
  "1.5",
  "Red",
  "2023-02-29",
  [],
  [[]],
  [null],
  {},
  { tag: "Leaf", value: {} },
];

/** Replaces, drops or alters one part of a JSON value. */
export function mutateJson(json, random) {
  const keys = typeof json === "object" && json !== null ? Object.keys(json) : [];
  if (keys.length > 0 && random.below(6) > 0) {
    const key = random.pick(keys);
    const entries = Object.entries(json).flatMap(([name, value]) =>
      name !== key ? [[name, value]] : random.below(8) === 0 ? [] : [[name, mutateJson(value, random)]],
    );
    return Array.isArray(json) ? entries.map(([, value]) => value) : Object.fromEntries(entries);
  }
  if (typeof json !== "string" || random.below(3) === 0) return random.pick(oddValues);
  const characters = [...json];
  characters.splice(random.below(characters.length + 1), random.below(2), random.text("0129.-+Z ", random.below(2)));
  return characters.join("");
}
