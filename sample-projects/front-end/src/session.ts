// Who is at the page. A real app gets the token from its identity provider, and its customers from its own records.
import { createAdmin, type AdminOptions } from "@daml.js/model/runtime/admin";
import { useEffect, useMemo, useState } from "react";

interface Parties {
  /** Those that the user may act as. */
  own: string[];
  all: string[];
}

interface Session {
  connection: AdminOptions;
  parties?: Parties;
  error?: unknown;
  party?: string;
  actAs: (party: string) => void;
  setToken: (token: string) => void;
  retry: () => void;
}

async function loadParties(connection: AdminOptions): Promise<Parties> {
  const admin = createAdmin(connection);
  const user = connection.token ? await admin.currentUser() : undefined;
  // Only an administrator may list the ledger's parties.
  if (user && !user.participantAdmin) return { own: user.actAs, all: [...new Set([...user.actAs, ...user.readAs])] };
  const listed = await admin.listParties();
  const local = listed.filter(({ isLocal }) => isLocal).map(({ party }) => party);
  return { own: user?.actAs ?? local.sort(), all: listed.map(({ party }) => party).sort() };
}

/** The party is kept in the address and the token in the tab, so both outlast a reload. */
export function useSession(): Session {
  const [chosen, setChosen] = useState(new URLSearchParams(location.search).get("party"));
  const [token, setToken] = useState(sessionStorage.getItem("token") ?? "");
  const [attempt, setAttempt] = useState(0);
  const [loaded, setLoaded] = useState<Pick<Session, "parties" | "error">>({});
  // A ledger without authentication has no token to name the user by.
  const connection = useMemo(() => (token ? { url: "", token } : { url: "", userId: "invoices" }), [token]);

  useEffect(() => {
    let isCurrent = true;
    loadParties(connection).then(
      (parties) => isCurrent && setLoaded({ parties }),
      (error: unknown) => isCurrent && setLoaded({ error }),
    );
    return () => {
      isCurrent = false;
      setLoaded({});
    };
  }, [connection, attempt]);

  return {
    connection,
    ...loaded,
    party: chosen ?? loaded.parties?.own[0],
    actAs(party) {
      history.replaceState(null, "", `?${new URLSearchParams({ party })}`);
      setChosen(party);
    },
    setToken(next) {
      sessionStorage.setItem("token", next);
      setToken(next);
    },
    retry: () => setAttempt(attempt + 1),
  };
}
