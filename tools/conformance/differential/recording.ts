// A recording holds what a real Canton answered, one command a line. Each of its runs starts on an empty ledger.
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { gunzipSync } from "node:zlib";
import { openArchive } from "../../../dist/lf/archive.js";
import type { Submission } from "../../../dist/runtime/memory/behaviour.js";
import { type Corpus, Skip } from "../../corpus.js";

export interface DarSource {
  /** In its repository, or in the folder of checkouts. */
  readonly path: string;
  readonly packageId: string;
  readonly repo?: string;
  readonly commit?: string;
  /** The DAR itself, where it was assembled for the run. */
  readonly base64?: string;
}

export interface WireEvent {
  readonly nodeId: number;
  readonly contractId: string;
  readonly templateId: string;
  readonly packageName: string;
  readonly createArgument?: unknown;
  readonly contractKey?: unknown;
  readonly signatories?: readonly string[];
  readonly observers?: readonly string[];
  readonly witnessParties: readonly string[];
  readonly createdEventBlob?: string;
  readonly consuming?: boolean;
}

export interface WireTransaction {
  readonly updateId: string;
  readonly offset: number;
  readonly effectiveAt: string;
  readonly events: readonly Readonly<Record<string, WireEvent>>[];
}

/** A transaction, or a refusal. */
export interface Answer {
  readonly transaction?: WireTransaction;
  readonly code?: string;
  readonly cause?: string;
  readonly errorCategory?: number;
  readonly context?: Readonly<Record<string, string>>;
}

export interface Call<Request = object, Body = unknown> {
  readonly request: Request;
  readonly status: number;
  readonly answer: Body;
}

export interface Exchange extends Call<{ readonly commands: Submission; readonly transactionFormat?: object }, Answer> {
  readonly run: string;
  readonly seq: number;
  /** What the command tries. */
  readonly probe: string;
  /** The first line of a run has `dars` or `dar`, and `parties`. */
  readonly dar?: DarSource;
  readonly dars?: readonly DarSource[];
  readonly parties?: readonly string[];
  readonly ledgerEffectiveTime: string | null;
  readonly sentAt: string;
  /** What was read straight after the command. */
  readonly reads?: readonly (Call & { readonly route: string })[];
}

export const submitRoute = "commands/submit-and-wait-for-transaction";

export const eventsOf = (transaction: WireTransaction | undefined): WireEvent[] =>
  transaction?.events.map((event) => Object.values(event)[0]) ?? [];

/** The file may be gzipped. */
export function readRuns(file: string): Exchange[][] {
  const bytes = readFileSync(file);
  const text = String(bytes[0] === 0x1f ? gunzipSync(bytes) : bytes);
  const runs = new Map<string, Exchange[]>();
  for (const line of text.split("\n").filter((line) => line.trim())) {
    const exchange = JSON.parse(line) as Exchange;
    if (!runs.has(exchange.run)) runs.set(exchange.run, []);
    runs.get(exchange.run)!.push(exchange);
  }
  return [...runs.values()].map((run) => run.sort((one, other) => one.seq - other.seq));
}

const listings = new Map<string, string[]>();

/** Any file of that name in the folder of checkouts will do, if its main package is the right one. */
export async function findDar(
  corpus: Corpus,
  { path, packageId, repo, commit, base64 }: DarSource,
): Promise<Uint8Array> {
  if (base64) return Buffer.from(base64, "base64");
  if (!listings.has(corpus.folder)) listings.set(corpus.folder, corpus.files("**/{,.daml/**/}*.dar", "."));
  for (const file of listings.get(corpus.folder)!.filter((file) => basename(file) === basename(path))) {
    const bytes = readFileSync(file);
    if ((await openArchive(file, bytes)).main.id === packageId) return bytes;
  }
  throw new Skip(`${path} is not checked out${repo ? ` (it comes from ${repo} at ${commit})` : ""}`);
}
