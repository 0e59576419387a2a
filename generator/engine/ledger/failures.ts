// What the engine refuses in a transaction, in Canton's words.
import { DamlError, type Stakeholders } from "../errors.js";
import type { Interface, Template } from "../packages/definitions.js";
import { shortId } from "../packages/types.js";
import { showValue } from "../values/show.js";
import type { Value } from "../values/values.js";

const failed = "Update failed due to";

const shown = (value: Value): string => showValue(value, undefined, 10_000);

export const preconditionViolated = (template: Template, payload: Value): DamlError =>
  new DamlError(
    { kind: "precondition", template, payload },
    `${failed} precondition violation when creating ${shortId(template)} with ${shown(payload)}`,
  );

export const wronglyTyped = (contractId: string, actual: Template, expected: Template): DamlError =>
  new DamlError(
    { kind: "wronglyTyped", contractId, actual, expected },
    `${failed} wrongly typed contract id ${contractId}\nExpected contract of type ${shortId(expected)} but got ${shortId(actual)}`,
  );

const expectedInstance = (actual: Template, expected: Interface): string =>
  `Expected contract to implement interface ${shortId(expected)} but contract has type ${shortId(actual)}`;

export const notImplemented = (contractId: string, actual: Template, expected: Interface): DamlError =>
  new DamlError(
    { kind: "notImplemented", contractId, actual, expected },
    `${failed} contract ${contractId} not implementing an interface\n${expectedInstance(actual, expected)}`,
  );

export const notImplementedRequiring = (
  contractId: string,
  actual: Template,
  expected: Interface,
  required: Interface,
): DamlError =>
  new DamlError(
    { kind: "notImplementedRequiring", contractId, actual, expected, required },
    `${failed} contract ${contractId} not implementing the requiring interface\n${expectedInstance(actual, expected)}`,
  );

export const guardFailed = (contractId: string, actual: Template, choice: string): DamlError =>
  new DamlError(
    { kind: "guard", contractId, actual, choice },
    `Choice guard failed for ${shortId(actual)} contract ${contractId} when exercising choice ${choice}`,
  );

export function emptyMaintainers(template: Template, key: Value, payload?: Value): DamlError {
  const action = payload === undefined ? "fetching or looking up by key" : "creating";
  return new DamlError(
    { kind: "emptyMaintainers", template, key, payload },
    `${failed} a contract key with an empty set of maintainers when ${action} ${shortId(template)}\nThe key is ${shown(key)}`,
  );
}

export const contractIdInKey = (key: Value, contractId: string): DamlError =>
  new DamlError({ kind: "contractIdInKey", key }, `Contract IDs are not supported in contract keys: ${contractId}`);

export function translationFailed(
  contractId: string | undefined,
  actual: Template,
  expected: Template,
  payload: Value,
  why: string,
): DamlError {
  const lines = [
    `Translation of ${contractId ? `contract ${contractId}` : "a contract"} to a value of type ${shortId(expected)} fails.`,
    `Reason: ${why}`,
    `The contract is purportedly an instance of ${shortId(actual)}`,
    `Its contract argument is: ${shown(payload)}`,
  ];
  return new DamlError({ kind: "upgradeTranslation", contractId, actual, expected, payload }, lines.join("\n"));
}

function describe(which: string, { signatories, observers, key, maintainers }: Stakeholders): string[] {
  const lines = [`${which} signatories are {${signatories}}`, `${which} observers are {${observers}}`];
  return key === undefined
    ? lines
    : [...lines, `${which} maintainers are {${maintainers}}`, `${which} key is ${shown(key)}`];
}

export function validationFailed(
  contractId: string,
  actual: Template,
  expected: Template,
  original: Stakeholders,
  recomputed: Stakeholders,
  changed: string,
): DamlError {
  const lines = [
    `Validation fails when trying to upgrade the contract ${contractId} from ${shortId(actual)} to ${shortId(expected)}`,
    `Its ${changed} would change.`,
    ...describe("original", original),
    ...describe("recomputed", recomputed),
  ];
  return new DamlError(
    { kind: "upgradeValidation", contractId, actual, expected, original, recomputed },
    lines.join("\n"),
  );
}

export function viewMismatch(
  contractId: string,
  actual: Template,
  expected: Template,
  implemented: Interface,
  [original, recomputed]: readonly Value[],
): DamlError {
  const lines = [
    `View mismatch when trying to upgrade the contract ${contractId} from ${shortId(actual)} to ${shortId(expected)}`,
    `Its view for ${shortId(implemented)} would change from ${shown(original)} to ${shown(recomputed)}`,
  ];
  return new DamlError(
    { kind: "viewMismatch", contractId, actual, expected, interface: implemented },
    lines.join("\n"),
  );
}

export const disallowedExercise = (contractId: string, actual: Template, implemented: Interface): DamlError =>
  new DamlError(
    { kind: "disallowedExercise", contractId, actual },
    `A choice of ${shortId(implemented)}, in Daml-LF ${implemented.package.lf}, cannot be exercised on the contract ${contractId} of ${shortId(actual)}, in Daml-LF ${actual.package.lf}`,
  );
