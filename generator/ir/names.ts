/** Turns a Daml identifier, or several joined by dots, into its Daml-LF name. */
export function mangle(name: string): string {
  return name.replace(/[^\w.]/gu, (character) => {
    if (character === "$") return "$$";
    const hex = character.codePointAt(0)!.toString(16);
    return hex.length > 4 ? `$U${hex.padStart(8, "0")}` : `$u${hex.padStart(4, "0")}`;
  });
}

export function unmangle(name: string): string {
  return name.replace(
    /\$(?:\$|u([\da-f]{4})|U(00(?:0[\da-f]|10)[\da-f]{4}))/g,
    (_escape, short?: string, long?: string) => {
      const hex = short ?? long;
      return hex ? String.fromCodePoint(Number.parseInt(hex, 16)) : "$";
    },
  );
}

// These names become paths, identifiers and string literals, so both front ends let in no others.
export const isIdentifier = (name: string): boolean => /^[A-Za-z_$][\w$]*$/.test(name);
export const isPackageName = (name: string): boolean => /^\w[\w-]{0,199}$/.test(name);
export const isPackageVersion = (version: string): boolean => /^\d([\w.+-]{0,48}\w)?$/.test(version);
export const isPackageId = (id: string): boolean => /^[\da-f]{64}$/.test(id);
export const isModuleName = (name: string): boolean => /^\p{Lu}[\p{L}\p{N}_']*(\.\p{Lu}[\p{L}\p{N}_']*)*$/u.test(name);

/** Orders by code unit. `localeCompare` would make the output depend on the machine. */
export const compareText = (left: string, right: string): number => (left < right ? -1 : left > right ? 1 : 0);

export function sortedBy<T>(items: Iterable<T>, keyOf: (item: T) => string): T[] {
  return [...items].sort((left, right) => compareText(keyOf(left), keyOf(right)));
}

export function sortedByName<T extends { readonly name: string }>(items: Iterable<T>): T[] {
  return sortedBy(items, (item) => item.name);
}
