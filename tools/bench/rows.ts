// The rows of the benchmark's table.

export interface Row {
  readonly title: string;
  readonly measured: string;
  readonly against?: string;
  readonly ratio?: string;
  readonly goal?: { readonly text: string; readonly isMet: boolean };
}

const figure = (number: number): string => Number(number.toPrecision(3)).toLocaleString("en");

const inUnits = {
  milliseconds: (number: number) => `${figure(number)} ms`,
  bytes: (number: number) => (number < 1e6 ? `${figure(number / 1e3)} kB` : `${figure(number / 1e6)} MB`),
};

type Unit = keyof typeof inUnits;

/** Ours, then the other. */
type Pair<U extends Unit> = readonly Readonly<Record<U, number>>[];

function sideBySide<U extends Unit>(title: string, unit: U, [ours, other]: Pair<U>): Row {
  return { title, measured: inUnits[unit](ours[unit]), against: inUnits[unit](other[unit]) };
}

/** Ours as a multiple of the other. */
export function costs<U extends Unit>(title: string, unit: U, pair: Pair<U>, atMost?: number): Row {
  const ratio = pair[0][unit] / pair[1][unit];
  const goal = atMost === undefined ? undefined : { text: `≤ ${atMost}×`, isMet: ratio <= atMost };
  return { ...sideBySide(title, unit, pair), ratio: `${figure(ratio)}×`, goal };
}

/** The other as a multiple of ours. */
export function beats<U extends Unit>(title: string, unit: U, pair: Pair<U>, atLeast: number): Row {
  const ratio = pair[1][unit] / pair[0][unit];
  return {
    ...sideBySide(title, unit, pair),
    ratio: `${figure(ratio)}× ${unit === "bytes" ? "smaller" : "as fast"}`,
    goal: { text: `≥ ${atLeast}×`, isMet: ratio >= atLeast },
  };
}

export function weighs(title: string, { bytes }: { bytes: number }, under: number): Row {
  return { title, measured: inUnits.bytes(bytes), goal: { text: `< ${inUnits.bytes(under)}`, isMet: bytes < under } };
}

export function cellsOf({ title, measured, against = "", ratio = "", goal }: Row): string[] {
  return [title, measured, against, ratio, goal ? `${goal.text}: ${goal.isMet ? "met" : "MISSED"}` : ""];
}
