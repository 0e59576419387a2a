// One participant with its ledger. It answers the requests of the JSON Ledger API v2, however they reach it.
import { messageOf } from "../diagnostics/diagnostics.js";
import type { PackageStore } from "../engine/packages/store.js";
import type { TransportRequest, TransportStreamRequest } from "../runtime/client/transport.js";
import type { Behaviour } from "../runtime/memory/behaviour.js";
import type { Draft } from "../runtime/memory/draft.js";
import type { Feed } from "../runtime/memory/feeds.js";
import { Participant } from "../runtime/memory/participant.js";
import { LedgerState } from "../runtime/memory/state.js";
import { framesOf } from "../runtime/memory/transport.js";
import { placeOf } from "../script/places.js";
import type { FileFinder } from "../script/results/views.js";
import { Accounts, namespace } from "./accounts/accounts.js";
import { type Authenticate, Caller } from "./accounts/caller.js";
import { allRoutes, type PageSizes } from "./routes/all-routes.js";
import { feedStreams } from "./routes/feed-routes.js";
import { invalidArgument, Malformed, Rejection, unsupported } from "./refusals.js";
import { Download, type Route, type Streams } from "./routes/route.js";
import { findRoute, NoRoute, notFound, refuseUnserved, routeNameOf } from "./routes/router.js";
import { randomHex } from "./bytes.js";
import type { Answer } from "./http/served.js";
import { type FindVettingFault, Packages } from "./packages.js";
import { RefusalLog } from "./refusal-log.js";

export interface NodeOptions {
  readonly findVettingFault: FindVettingFault;
  /** What runs the commands, given the vetted packages. */
  behaviourOf(store: PackageStore): Behaviour;
  /** It takes any party, and leaves out Canton's checks of requests, as the test ledger does by default. */
  readonly isLenient?: boolean | undefined;
  /** Without it, tokens are not read, and anyone may do anything. */
  readonly authenticate?: Authenticate | undefined;
  /** Without it, a place in the Daml is shown by its module. */
  readonly fileOf?: FileFinder | undefined;
  readonly synchronizers?: readonly string[] | undefined;
  readonly pageSizes?: PageSizes | undefined;
  readonly maxDeduplicationMs?: number | undefined;
}

/** What sets a request in process apart from one over HTTP. */
export interface Manner {
  readonly defaultUserId?: string;
  readonly mayWait?: boolean;
}

export class SandboxNode {
  readonly state: LedgerState;
  readonly participant: Participant;
  readonly accounts: Accounts;
  readonly packages: Packages;
  readonly refusals: RefusalLog;
  readonly routes: Record<string, Route>;
  private readonly streams: Streams;

  constructor(readonly options: NodeOptions) {
    const { synchronizers = [`local::${namespace}`], maxDeduplicationMs } = options;
    const strict = !options.isLenient;
    const policy = { checksParties: strict, refusesEffectfulRollback: strict };
    // Its ids differ from those of the ledger that a watch had before it, so a client cannot take one for the other.
    this.state = new LedgerState({ ...policy, synchronizers, idSeed: randomHex(16) });
    this.accounts = new Accounts(this.state);
    this.packages = new Packages(this.state.journal, options.findVettingFault);
    this.refusals = new RefusalLog(
      this.state,
      (location) => options.fileOf?.(placeOf(location, this.packages.store))?.shown,
    );
    const behaviour = options.behaviourOf(this.packages.store);
    const accept = (draft: Draft): void => this.checkSubmitters(draft);
    this.participant = new Participant(this.state, behaviour, { strict, maxDeduplicationMs, accept });
    this.routes = { ...allRoutes(this.participant, this.accounts, this.packages, options.pageSizes) };
    this.streams = feedStreams(this.participant);
  }

  /** It never rejects. The answer shares its values with the ledger. */
  async request(request: TransportRequest, { defaultUserId, mayWait = false }: Manner = {}): Promise<Answer> {
    const { method, path, query = {}, body, token } = request;
    try {
      const [route, steps] = findRoute(this.routes, method, path);
      // Canton tells anyone its version.
      const caller = route === this.routes["GET version"] ? new Caller() : this.callerOf(token, defaultUserId);
      if (query["identity-provider-id"] || query.identityProviderId) throw unsupported("identity providers");
      const answer = await route({ body, query, steps, caller, request, mayWait });
      if (answer instanceof Download) return { ok: true, status: 200, body: answer.bytes, headers: answer.headers };
      return { ok: true, status: 200, body: answer };
    } catch (thrown) {
      return this.refusalOf(path, thrown);
    }
  }

  refuseStream(path: string, token: string | undefined): Answer | undefined {
    try {
      this.streamAt(path);
      this.callerOf(token);
      return undefined;
    } catch (thrown) {
      return this.refusalOf(path, thrown);
    }
  }

  /** A refusal is the last frame. */
  stream(request: TransportStreamRequest, { defaultUserId }: Manner = {}): AsyncIterable<unknown> {
    return framesOf(this.participant, this.feedOf(request, defaultUserId), request.signal);
  }

  private *feedOf({ path, body, token }: TransportStreamRequest, defaultUserId?: string): Feed {
    try {
      yield* this.streamAt(path)(body, this.callerOf(token, defaultUserId));
    } catch (thrown) {
      const isPlain = thrown instanceof Malformed || thrown instanceof NoRoute;
      yield this.refusalOf(path, isPlain ? invalidArgument(thrown.message) : thrown).body as object;
    }
  }

  private streamAt(path: string): Streams[string] {
    const name = routeNameOf(path) ?? "";
    refuseUnserved(name);
    if (!Object.hasOwn(this.streams, name)) throw notFound("GET", path);
    return this.streams[name];
  }

  private callerOf(token: string | undefined, defaultUserId?: string): Caller {
    const user = this.options.authenticate?.(token, this.accounts);
    return new Caller(user, user?.id ?? defaultUserId);
  }

  private refusalOf(path: string, thrown: unknown): Answer {
    if (thrown instanceof Malformed) return { ok: false, status: 400, body: thrown.message };
    if (thrown instanceof NoRoute) return { ok: false, status: thrown.status, body: thrown.body };
    const rejection =
      thrown instanceof Rejection
        ? thrown
        : new Rejection("LEDGER_API_INTERNAL_ERROR", 4, `The sandbox failed: ${messageOf(thrown)}`);
    return { ok: false, status: rejection.status, body: this.refusals.add(path, rejection) };
  }

  /** Only its own key can submit for an external party. */
  private checkSubmitters({ actAs }: Draft): void {
    if (!actAs.some((party) => this.accounts.parties.get(party)?.key)) return;
    const cause = "This participant cannot submit as the given submitter on any connected synchronizer";
    throw new Rejection("NO_SYNCHRONIZER_ON_WHICH_ALL_SUBMITTERS_CAN_SUBMIT", 11, cause);
  }
}
