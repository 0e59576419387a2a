import { isAtLeast, type LfVersion, majorOf } from "../../ir/versions.js";
import type { Macros } from "./preprocess.js";

/** For each macro, the first version of Daml-LF 1 and of Daml-LF 2 that define it. */
const since: Readonly<Record<string, readonly [LfVersion | undefined, LfVersion | undefined]>> = {
  DAML_NUMERIC: ["1.7", undefined],
  DAML_ANY_TYPE: ["1.7", undefined],
  DAML_TYPE_REP: ["1.7", undefined],
  DAML_GENMAP: ["1.11", undefined],
  DAML_GENERIC_COMPARISON: ["1.11", undefined],
  DAML_CONTRACT_ID_TO_TEXT: ["1.11", undefined],
  DAML_SCENARIOS: ["1.6", undefined],
  DAML_BIGNUMERIC: ["1.13", "2.dev"],
  DAML_EXCEPTIONS: ["1.14", "2.1"],
  DAML_NAT_SYN: ["1.14", "2.1"],
  DAML_INTERFACE: ["1.15", "2.1"],
  DAML_PACKAGE_UPGRADES: ["1.17", "2.1"],
  DAML_RIGHT_TO_LEFT_EVALUATION: [undefined, "2.1"],
  DAML_FLATARCHIVE: [undefined, "2.2"],
  DAML_PackageImports: [undefined, "2.2"],
  DAML_CONTRACT_KEYS: [undefined, "2.3"],
  DAML_STABLE_CALLSTACK: [undefined, "2.3"],
  DAML_ExtendedCryptoPrimitives: [undefined, "2.3"],
  DAML_UNSTABLE: ["1.dev", "2.dev"],
  DAML_EXPERIMENTAL: ["1.dev", "2.dev"],
  DAML_INTERFACE_EXTENDED: ["1.dev", "2.dev"],
  DAML_TEMPLATE_TYPEREP_TO_TEXT: ["1.dev", "2.dev"],
  DAML_COMPLEX_ANY_TYPE: [undefined, "2.dev"],
  DAML_ExternalCall: [undefined, "2.dev"],
  DAML_ChoiceAuthority: [undefined, "2.dev"],
  DAML_CHOICE_FUNCS: ["1.dev", undefined],
  DAML_DYNAMIC_EXERCISE: ["1.dev", undefined],
};

const onlyIn: Readonly<Record<string, readonly LfVersion[]>> = {
  DAML_PV34: ["2.1", "2.2"],
  DAML_PV35: ["2.3"],
  DAML_UnsafeFromInterface: ["2.1"],
};

/** The macros that the compiler defines for a target. */
export function macrosFor(lf: LfVersion): Macros {
  const ranged = Object.keys(since).filter((name) => {
    const first = since[name][majorOf(lf) - 1];
    return first !== undefined && isAtLeast(lf, first);
  });
  const listed = Object.keys(onlyIn).filter((name) => onlyIn[name].includes(lf));
  return Object.fromEntries([...ranged, ...listed].map((name) => [name, "1"]));
}
