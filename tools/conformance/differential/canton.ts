// The real node of a differential run.
import { setTimeout as delay } from "node:timers/promises";
import { Skip } from "../../corpus.js";
import { Participant } from "../ledger/participant.js";
import type { Answer, Call } from "./recording.js";

/** These categories mean that the node was too busy, and say nothing of the request. */
const passingTroubles = [1, 2, 3];

export class Canton {
  private uploads: Promise<unknown> = Promise.resolve();

  private constructor(private readonly participant: Participant) {}

  /** The node must not ask for tokens. */
  static async connect(url: string): Promise<Canton> {
    return new Canton(await Participant.connect({ url }));
  }

  get synchronizerId(): string {
    return this.participant.synchronizers[0];
  }

  party(hint: string): Promise<string> {
    return this.participant.party(hint, [this.synchronizerId]);
  }

  /** One at a time, as each is checked against those before it. */
  upload(dar: Uint8Array): Promise<void> {
    const upload = this.uploads.then(() => this.participant.upload(dar, [this.synchronizerId]));
    this.uploads = upload.catch(() => {});
    return upload.catch((error: Error) => {
      const [, code] = /^packages gave 400: .*?"code":"(\w+)"/.exec(error.message) ?? [];
      throw code ? new Skip(`Canton refuses the DAR itself, with ${code}`) : error;
    });
  }

  async post<Request extends object>(route: string, request: Request, triesLeft = 5): Promise<Call<Request, Answer>> {
    const response = await fetch(`${this.participant.url}/v2/${route}`, {
      method: "POST",
      headers: { "content-type": "application/json" },
      body: JSON.stringify(request),
    });
    const text = await response.text();
    const answer: Answer = /^[[{]/.test(text) ? JSON.parse(text) : { cause: text };
    const isBusy = passingTroubles.includes(answer.errorCategory!) && answer.code !== "DAML_FAILURE";
    if (!isBusy && response.status !== 503) return { request, status: response.status, answer };
    // After a time-out, the command may yet commit.
    if (triesLeft === 0 || answer.errorCategory !== 2) throw new Error(`Canton gave no verdict: ${text.slice(0, 300)}`);
    await delay(1000);
    return this.post(route, request, triesLeft - 1);
  }
}
