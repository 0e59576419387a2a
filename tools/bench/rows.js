// The rows of the benchmark's table.

const figure = (number) => Number(number.toPrecision(3)).toLocaleString("en");

export const inUnits = {
  milliseconds: (number) => `${figure(number)} ms`,
  bytes: (number) => (number < 1e6 ? `${figure(number / 1e3)} kB` : `${figure(number / 1e6)} MB`),
};

const verdict = (goal, isMet) => `${goal}: ${isMet ? "met" : "MISSED"}`;

function row(title, unit, ours, other, ratio, goal = "") {
  return [title, inUnits[unit](ours[unit]), inUnits[unit](other[unit]), ratio, goal];
}

/** Ours as a multiple of the other. */
export function costs(title, unit, [ours, other], atMost) {
  const ratio = ours[unit] / other[unit];
  return row(title, unit, ours, other, `${figure(ratio)}×`, atMost && verdict(`≤ ${atMost}×`, ratio <= atMost));
}

/** The other as a multiple of ours. */
export function beats(title, unit, [ours, other], atLeast) {
  const ratio = other[unit] / ours[unit];
  const phrase = `${figure(ratio)}× ${unit === "bytes" ? "smaller" : "as fast"}`;
  return row(title, unit, ours, other, phrase, verdict(`≥ ${atLeast}×`, ratio >= atLeast));
}

export function weighs(title, { bytes }, under) {
  return [title, inUnits.bytes(bytes), "", "", verdict(`< ${inUnits.bytes(under)}`, bytes < under)];
}
