// The parties and filters of a request, and what they let through.
import type { Instance } from "./behaviour.js";
import { checkParty } from "./identifiers.js";
import type { Participant } from "./participant.js";
import type { PartySet } from "./parties.js";
import type { StoredContract } from "./records.js";
import { invalidArgument, missingField } from "./rejection.js";

export interface Filter {
  readonly templateId?: string | undefined;
  readonly interfaceId?: string | undefined;
  readonly includeInterfaceView?: boolean;
  readonly includeCreatedEventBlob?: boolean;
}

interface Filters {
  readonly cumulative?: readonly { readonly identifierFilter?: Record<string, { readonly value?: Filter }> }[];
}

export interface EventFormat {
  readonly filtersByParty?: Readonly<Record<string, Filters>>;
  readonly filtersForAnyParty?: Filters;
}

/** What a reader is told of one event. */
export interface Sight {
  readonly witnessParties: PartySet;
  /** Those whose view was asked for. */
  readonly instances: readonly Instance[];
  readonly hasBlob: boolean;
}

/** An empty list of filters lets everything through. */
export function filtersIn({ cumulative = [] }: Filters): Filter[] {
  const filters = cumulative.flatMap(({ identifierFilter = {} }) => Object.values(identifierFilter)[0]?.value ?? []);
  return filters.length > 0 ? filters : [{}];
}

export const everythingOf = (parties: PartySet): EventFormat => ({
  filtersByParty: Object.fromEntries(parties.map((party) => [party, {}])),
});

export class Reader {
  private readonly byParty: ReadonlyMap<string, readonly Filter[]>;
  private readonly forAnyParty: readonly Filter[] | undefined;

  constructor(
    readonly participant: Participant,
    format: EventFormat | undefined,
  ) {
    if (!format) throw missingField("event_format");
    const parties = Object.entries(format.filtersByParty ?? {});
    if (participant.isStrict) {
      if (parties.length === 0 && !format.filtersForAnyParty)
        throw invalidArgument("filtersByParty and filtersForAnyParty cannot be empty simultaneously");
      for (const [party] of parties) checkParty(party);
    }
    this.byParty = new Map(parties.map(([party, filters]) => [party, this.resolve(filters)]));
    this.forAnyParty = format.filtersForAnyParty && this.resolve(format.filtersForAnyParty);
  }

  /** The only templates that it can see, where its filters say so. */
  get templateIds(): string[] | undefined {
    const ids = [...this.byParty.values(), this.forAnyParty ?? []].flat().map(({ templateId }) => templateId);
    return ids.includes(undefined) ? undefined : (ids as string[]);
  }

  readsAs(party: string): boolean {
    return this.forAnyParty !== undefined || this.byParty.has(party);
  }

  /** It gives nothing where no filter of the event's witnesses lets the contract through. */
  sightOf(contract: StoredContract, witnesses: PartySet = contract.stakeholders): Sight | undefined {
    const readers = witnesses.filter((party) => this.readsAs(party));
    const filters = new Set(readers.flatMap((party) => this.byParty.get(party) ?? []).concat(this.forAnyParty ?? []));
    const instances = new Map<string, Instance>();
    let [isSeen, hasBlob] = [false, false];
    for (const { templateId = contract.template.id, interfaceId, ...wishes } of filters) {
      const instance = interfaceId ? this.participant.behaviour.instanceOf(contract, interfaceId) : undefined;
      if (interfaceId ? !instance : templateId !== contract.template.id) continue;
      isSeen = true;
      hasBlob ||= !!wishes.includeCreatedEventBlob;
      if (instance && wishes.includeInterfaceView) instances.set(instance.name.id, instance);
    }
    if (!isSeen) return undefined;
    const witnessParties = this.participant.isStrict ? readers.sort() : contract.stakeholders;
    return { witnessParties, instances: [...instances.values()], hasBlob };
  }

  private resolve(filters: Filters): Filter[] {
    const { behaviour } = this.participant;
    return filtersIn(filters).map((filter) => ({
      ...filter,
      templateId: filter.templateId === undefined ? undefined : behaviour.resolve(filter.templateId, "template"),
      interfaceId: filter.interfaceId === undefined ? undefined : behaviour.resolve(filter.interfaceId, "interface"),
    }));
  }
}
