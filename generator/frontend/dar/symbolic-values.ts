// The values of a clause that runs on no contract in particular: its fields stand for whatever they may hold.
import type { PartyField } from "../../ir/model.js";

/** Nothing is worked out before it is needed, since a clause has every `let` of its template in scope. */
export type Lazy = () => Value;

/** One element of a list, or one for each element of some collections. */
export interface Item {
  readonly value: Lazy;
  /** The paths of those elements, such as `this.legs.*`. */
  readonly forEach: readonly string[];
}

export type Value =
  /** In the path, `*` is any element of a list or an Optional, or any key of a Map. */
  | { readonly kind: "field"; readonly path: string }
  /** The contract of an interface's choice, of which only the view can be known. */
  | { readonly kind: "contract" }
  | { readonly kind: "list"; readonly items: readonly Item[] }
  | { readonly kind: "optional"; readonly content?: Lazy }
  | { readonly kind: "record"; readonly fields: ReadonlyMap<string, Lazy> }
  | { readonly kind: "function"; readonly apply: (argument: Lazy) => Value };

/** Thrown where the parties depend on more than which fields are named. One will do, as nobody reads its stack. */
export const notPlain = new Error("The clause is not plain");

export function giveUp(): never {
  throw notPlain;
}

export const field = (path: string): Value => ({ kind: "field", path });
export const list = (items: readonly Item[]): Value => ({ kind: "list", items });
export const lambda = (apply: (argument: Lazy) => Value): Value => ({ kind: "function", apply });

export const apply = (callee: Value, argument: Lazy): Value =>
  callee.kind === "function" ? callee.apply(argument) : giveUp();

export function select(record: Value, name: string): Value {
  if (record.kind === "field") return field(`${record.path}.${name}`);
  return ((record.kind === "record" && record.fields.get(name)) || giveUp)();
}

export function elementOf(path: string): Item {
  const element = field(`${path}.*`);
  return { value: () => element, forEach: [`${path}.*`] };
}

export function itemsOf(value: Value): readonly Item[] {
  return value.kind === "list" ? value.items : value.kind === "field" ? [elementOf(value.path)] : giveUp();
}

function isSame(left: Item | undefined, right: Item): boolean {
  if (left === right) return true;
  if (left?.forEach.join() !== right.forEach.join()) return false;
  const [one, other] = [left.value(), right.value()];
  return one.kind === "field" && other.kind === "field" && one.path === other.path;
}

/** What `longer` puts before `rest`, once for each `element`. It gives up unless `longer` ends with `rest`. */
export function addedFor(element: Item, longer: Value, rest: Value): Item[] {
  const [items, kept] = [itemsOf(longer), itemsOf(rest)];
  const count = items.length - kept.length;
  if (!kept.every((item, index) => isSame(items[count + index], item))) giveUp();
  return items.slice(0, count).map(({ value, forEach }) => ({ value, forEach: [...element.forEach, ...forEach] }));
}

/** Over a list of unknown length, only a step that puts elements before its second argument can be followed. */
export function foldr(step: Value, last: Value, items: readonly Item[]): Value {
  const anyList = field("rest");
  return items.reduceRight((rest, item) => {
    const next = apply(step, item.value);
    if (item.forEach.length === 0) return apply(next, () => rest);
    const longer = apply(next, () => anyList);
    return list([...addedFor(item, longer, anyList), ...itemsOf(rest)]);
  }, last);
}

/** A party that is there only while some other collection has an element is not plain. */
export function partyFieldsOf(parties: Value): PartyField[] {
  const paths = itemsOf(parties).map(({ value, forEach }) => {
    const party = value();
    const isPlain = party.kind === "field" && forEach.every((element) => party.path.startsWith(element));
    const path = isPlain ? party.path.replaceAll(".*", "") : "";
    return /^(this|arg|view)\./.test(path) ? (path as PartyField) : giveUp();
  });
  return [...new Set(paths)];
}
