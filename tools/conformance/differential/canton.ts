// The real node of a differential run. It may be slow, and then a request that timed out still takes effect.
import { setTimeout as delay } from "node:timers/promises";
import type { Submission } from "../../../dist/runtime/memory/behaviour.js";
import { Skip } from "../../corpus.js";
import { Participant } from "../ledger/participant.js";
import { type Answer, type Call, type Exchange, submitRoute, type WireTransaction } from "./recording.js";

const [mostTries, pauseMs] = [30, 1000];

/** The first three categories mean that the node was too busy, and say nothing of the request. */
const isBusy = ({ status, answer }: Call<object, Answer>): boolean =>
  status === 503 || ([1, 2, 3].includes(answer.errorCategory!) && answer.code !== "DAML_FAILURE");

/** Repeats the work until it gives something. */
async function patiently<Result>(work: () => Promise<Result | undefined>): Promise<Result> {
  for (let tries = 1; tries <= mostTries; tries++) {
    const result = await work();
    if (result !== undefined) return result;
    await delay(tries * pauseMs);
  }
  throw new Skip("Canton was too busy to answer, so the run ended early");
}

interface Completion {
  readonly commandId: string;
  readonly updateId?: string;
}

export class Canton {
  private uploads = Promise.resolve();

  private constructor(private readonly participant: Participant) {}

  /** The node must not ask for tokens. */
  static async connect(url: string): Promise<Canton> {
    return new Canton(await Participant.connect({ url }));
  }

  get synchronizerId(): string {
    return this.participant.synchronizers[0];
  }

  party(hint: string): Promise<string> {
    return patiently(() =>
      this.participant.party(hint, [this.synchronizerId]).catch((error: Error) => {
        if (!/^parties gave 50[34]/.test(error.message)) throw error;
        return undefined;
      }),
    );
  }

  /** One at a time, as each is checked against those before it. */
  upload(dar: Uint8Array, packageId: string): Promise<void> {
    const send = async (): Promise<true | undefined> => {
      if (await this.isVetted(packageId)) return true;
      const call = await this.postOnce(`packages?synchronizerId=${this.synchronizerId}`, dar);
      if (isBusy(call)) return undefined;
      if (call.status !== 200) throw new Skip(`Canton refuses the DAR itself, with ${call.status} ${call.answer.code}`);
      return true;
    };
    const upload = this.uploads.then(async () => void (await patiently(send)));
    this.uploads = upload.catch(() => {});
    return upload;
  }

  /** For a request that may be repeated. */
  post<Request extends object>(route: string, request: Request): Promise<Call<Request, Answer>> {
    return patiently(async () => {
      const call = await this.postOnce(route, request);
      return isBusy(call) ? undefined : call;
    });
  }

  /** `since` is the offset of the last commit of the request's user. */
  async submit(request: Exchange["request"], since: number): Promise<Call<Exchange["request"], Answer>> {
    const first = await this.postOnce(submitRoute, request);
    if (!isBusy(first)) return first;
    const repeat = await this.post(submitRoute, request);
    // The repeat may have been refused only because an earlier try committed.
    const updateId = repeat.status === 200 ? undefined : await this.commitOf(request.commands, since);
    if (!updateId) return repeat;
    const updateFormat = { includeTransactions: request.transactionFormat };
    const { answer } = await this.post("updates/update-by-id", { updateId, updateFormat });
    const { update } = answer as { update: { Transaction: { value: WireTransaction } } };
    return { request, status: 200, answer: { transaction: update.Transaction.value } };
  }

  private async isVetted(packageId: string): Promise<boolean> {
    const { answer } = await this.post("package-vetting/list", { packageMetadataFilter: { packageIds: [packageId] } });
    const { vettedPackages = [] } = answer as { vettedPackages?: { packages: { packageId: string }[] }[] };
    return vettedPackages.some(({ packages }) => packages.some((one) => one.packageId === packageId));
  }

  private async commitOf({ userId, actAs, commandId }: Submission, since: number): Promise<string | undefined> {
    const request = { userId, parties: actAs, beginExclusive: since };
    const { answer } = await this.post("commands/completions?stream_idle_timeout_ms=1000", request);
    return (answer as { completionResponse: { Completion?: { value: Completion } } }[])
      .map(({ completionResponse }) => completionResponse.Completion?.value)
      .find((completion) => completion?.commandId === commandId && completion.updateId)?.updateId;
  }

  private async postOnce<Request extends object>(route: string, request: Request): Promise<Call<Request, Answer>> {
    const isBinary = request instanceof Uint8Array;
    const response = await fetch(`${this.participant.url}/v2/${route}`, {
      method: "POST",
      headers: { "content-type": isBinary ? "application/octet-stream" : "application/json" },
      body: isBinary ? new Uint8Array(request) : JSON.stringify(request),
    });
    const text = await response.text();
    return { request, status: response.status, answer: /^[[{]/.test(text) ? JSON.parse(text) : { cause: text } };
  }
}
