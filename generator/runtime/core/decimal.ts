/** The number `digits × 10^exponent`, without leading or trailing zeros. Zero has no digits and no sign. */
export interface DecimalParts {
  readonly negative: boolean;
  readonly digits: string;
  readonly exponent: number;
}

/** Splits a decimal string so that equal numbers give equal parts, however they are spelled. */
export function parseDecimal(text: string): DecimalParts | undefined {
  const match = /^([+-]?)(\d{1,100})(?:\.(\d{0,100}))?(?:e([+-]?\d{1,4}))?$/i.exec(text);
  if (!match) return undefined;
  const [, sign, whole, fraction = "", exponent = "0"] = match;
  const padded = (whole + fraction).replace(/^0+/, "");
  const digits = padded.replace(/0+$/, "");
  if (!digits) return { negative: false, digits, exponent: 0 };
  return { negative: sign === "-", digits, exponent: +exponent - fraction.length + padded.length - digits.length };
}
