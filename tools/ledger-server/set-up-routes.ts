// The routes that set a ledger up. A key may start with a method, and `*` in it stands for one step of the path.
import type { Accounts, Right, User } from "./accounts.js";

export interface Caller {
  readonly query: URLSearchParams;
  /** What each `*` of the route stood for. */
  readonly steps: readonly string[];
  /** Absent where the server has no authentication. */
  readonly userId?: string;
}

export type ServerRoute = (body: never, caller: Caller) => unknown;

export function setUpRoutes(accounts: Accounts): Record<string, ServerRoute> {
  const asAdmin =
    (route: ServerRoute): ServerRoute =>
    (body, caller) => {
      if (caller.userId) accounts.require(caller.userId, ["ParticipantAdmin"]);
      return route(body, caller);
    };
  return {
    "POST dars": asAdmin(() => ({})),
    "POST parties": asAdmin(({ partyIdHint }: { partyIdHint: string }) => ({
      partyDetails: { party: accounts.allocate(partyIdHint), isLocal: true },
    })),
    "POST users": asAdmin(({ user, rights = [] }: { user: User; rights?: Right[] }) => {
      accounts.users.set(user.id, { user, rights });
      return { user };
    }),
    "DELETE users/*": asAdmin((_body, { steps: [userId] }) => (accounts.users.delete(userId), {})),
  };
}
