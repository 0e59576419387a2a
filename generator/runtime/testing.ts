// What an application's tests need.
export {
  type Exercising,
  type InterfaceSimulation,
  simulate,
  type Simulated,
  type TemplateSimulation,
} from "./memory/simulation.js";
export { createTestLedger, type TestLedger, type TestLedgerOptions } from "./memory/test-ledger.js";
export { sample, samples } from "./core/samples.js";
