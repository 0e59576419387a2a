// HTML and XML in which every interpolated string is text.

/** Only `markup` makes one, so text from a model cannot pass for it. */
class Markup {
  constructor(readonly source: string) {}
}

export type { Markup };

type Content = Markup | string | number | false | undefined | readonly Content[];

const entities: Readonly<Record<string, string>> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "'": "&#39;",
};

/** Controls, marks that turn the direction of text, and all else that XML 1.0 cannot hold. */
const unprintable = /[^\P{Cc}\t\n]|[\p{Cs}\u202a-\u202e\u2066-\u2069\ufffe\uffff]/gu;

function sourceOf(content: Content): string {
  if (content instanceof Markup) return content.source;
  if (content === false || content === undefined) return "";
  if (typeof content === "object") return content.map(sourceOf).join("");
  return String(content)
    .replace(unprintable, "\ufffd")
    .replace(/[&<>"']/g, (character) => entities[character]);
}

export function markup(parts: TemplateStringsArray, ...contents: readonly Content[]): Markup {
  return new Markup(parts.reduce((source, part, index) => source + sourceOf(contents[index - 1]) + part));
}

export const separated = (items: readonly Content[], separator: Content): Content =>
  items.map((item, index) => [index > 0 && separator, item]);
