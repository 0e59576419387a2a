export { createSandbox } from "./api/create-sandbox.js";
export type { Sandbox, SandboxOptions, SandboxSnapshot } from "./sandbox/sandbox.js";
