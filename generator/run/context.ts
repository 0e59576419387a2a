import type { LoadRequest } from "../load/context.js";
import type { Session } from "./session.js";

/** What a run starts from. */
export interface RunContext extends LoadRequest {
  readonly session: Session;
}
