import type { LoadRequest } from "../load/context.js";

/** What a run starts from. Loading is its first stage, and the later ones need nothing more. */
export type RunContext = LoadRequest;
