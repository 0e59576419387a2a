/** The number `digits × 10^exponent`, without leading or trailing zeros. Zero has no digits and no sign. */
export interface DecimalParts {
  readonly negative: boolean;
  readonly digits: string;
  readonly exponent: number;
}

/** The digits and the exponent of a decimal string. The exponent of zero means nothing. */
export function magnitudeOf(text: string): readonly [digits: string, exponent: number] | null {
  const match = /^[+-]?(\d{1,100})(?:\.(\d{0,100}))?(?:e([+-]?\d{1,4}))?$/i.exec(text);
  if (!match) return match;
  const [, whole, fraction = "", exponent = 0] = match;
  const trimmed = (whole + fraction).replace(/0+$/, "");
  return [trimmed.replace(/^0+/, ""), +exponent + whole.length - trimmed.length];
}

/** Splits a decimal string so that equal numbers give equal parts, however they are spelled. */
export function parseDecimal(text: string): DecimalParts | undefined {
  const magnitude = magnitudeOf(text);
  if (!magnitude) return undefined;
  const [digits, exponent] = magnitude;
  return digits ? { negative: text[0] === "-", digits, exponent } : { negative: false, digits, exponent: 0 };
}
