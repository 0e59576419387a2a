// What a stage needs to report a problem.
export type { DiagnosticCode } from "./codes.js";
export { type Diagnostic, error, hasErrors, locate, type Location, warning } from "./diagnostic.js";
export { attempt, Failure, gather, gatherEach, recordFailure } from "./failure.js";
export { nearestName } from "./nearest-name.js";
export { listSome, messageOf } from "./wording.js";
