// The rows of the benchmark's table.

export interface Goal {
  readonly text: string;
  readonly isMet: boolean;
  /** Whether a miss fails the run. Only bounds on our own sizes and growth do. Speeds vary too much between runs. */
  readonly isRequired: boolean;
}

export interface Row {
  readonly title: string;
  readonly measured: string;
  readonly against?: string;
  readonly ratio?: string;
  readonly goal?: Goal;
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

/** Ours as a multiple of the other. A missed goal is shown, but does not fail the run. */
export function costs<U extends Unit>(title: string, unit: U, pair: Pair<U>, atMost?: number): Row {
  const ratio = pair[0][unit] / pair[1][unit];
  const goal = atMost === undefined ? undefined : { text: `≤ ${atMost}×`, isMet: ratio <= atMost, isRequired: false };
  return { ...sideBySide(title, unit, pair), ratio: `${figure(ratio)}×`, goal };
}

/** The cost of a large input as a multiple of that of a small one. A missed goal fails the run. */
export function grows<U extends Unit>(title: string, unit: U, pair: Pair<U>, atMost: number): Row {
  const row = costs(title, unit, pair, atMost);
  return { ...row, goal: { ...row.goal!, isRequired: true } };
}

/** The other as a multiple of ours. A missed goal is shown, but does not fail the run. */
export function beats<U extends Unit>(title: string, unit: U, pair: Pair<U>, atLeast: number): Row {
  const ratio = pair[1][unit] / pair[0][unit];
  return {
    ...sideBySide(title, unit, pair),
    ratio: `${figure(ratio)}× ${unit === "bytes" ? "smaller" : "as fast"}`,
    goal: { text: `≥ ${atLeast}×`, isMet: ratio >= atLeast, isRequired: false },
  };
}

/** A size with an upper bound. A missed goal fails the run. */
export function weighs(title: string, { bytes }: { bytes: number }, under: number): Row {
  return {
    title,
    measured: inUnits.bytes(bytes),
    goal: { text: `< ${inUnits.bytes(under)}`, isMet: bytes < under, isRequired: true },
  };
}

export const failsTheRun = ({ goal }: Row): boolean => goal !== undefined && goal.isRequired && !goal.isMet;

function verdictOf(row: Row): string {
  if (!row.goal) return "";
  if (row.goal.isMet) return "met";
  return failsTheRun(row) ? "MISSED, which fails the run" : "missed";
}

export const columns = ["Measure / against", "Measured", "Against", "Ratio", "Goal", "Result"];

export function cellsOf(row: Row): string[] {
  const { title, measured, against = "", ratio = "", goal } = row;
  return [title, measured, against, ratio, goal?.text ?? "", verdictOf(row)];
}
