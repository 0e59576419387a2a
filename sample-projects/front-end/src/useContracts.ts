import type { ContractType } from "@daml.js/model/runtime";
import { applyEvent, type Ledger } from "@daml.js/model/runtime/ledger";
import { useEffect, useState } from "react";

interface Contracts<C> {
  /** Undefined until the first snapshot arrives. */
  contracts?: C[];
  failure?: unknown;
}

/** The active contracts of a template or an interface, kept current. */
export function useContracts<C extends { contractId: string }>(ledger: Ledger, type: ContractType<C>): Contracts<C> {
  const [state, setState] = useState<Contracts<C>>({});

  useEffect(() => {
    const controller = new AbortController();
    const follow = async (): Promise<void> => {
      for await (const event of ledger.stream(type, { signal: controller.signal })) {
        setState(({ contracts = [] }) => ({ contracts: applyEvent(contracts, event) }));
      }
    };
    follow().catch((failure: unknown) => controller.signal.aborted || setState({ failure }));
    return () => {
      controller.abort();
      setState({});
    };
  }, [ledger, type]);

  return state;
}
