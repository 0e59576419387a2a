/** For callers without types, whose usual mistake is to pass the promise that `submit` gave. */
export function checkContractId(caller: string, given: unknown): void {
  if (typeof given === "string" && given) return;
  const { then, contractId } = Object(given) as { then?: unknown; contractId?: unknown };
  let found = typeof given === "object" && given ? "an object" : String(given) || "empty text";
  if (then) found = "a Promise. Put `await` before the call that gives the id";
  else if (contractId) found = "a contract. Pass its `contractId`";
  throw new TypeError(`${caller} needs a contract id, but was given ${found}.`);
}
