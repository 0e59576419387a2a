import { readFileSync } from "node:fs";
import { error, Failure, messageOf } from "../diagnostics/diagnostics.js";
import { inMebibytes, sizeLimits } from "../diagnostics/size-limits.js";
import { isPackageId } from "../ir/names.js";
import { decodeText } from "../project/text.js";
import { digestOf } from "../project/workspace.js";

export const tokenVariable = "DAML_LEDGER_TOKEN";
const timeoutMilliseconds = 60_000;

const refuse = (message: string, hint?: string): Failure => new Failure(error("LEDGER", message, undefined, hint));

function readToken(file: string | undefined): string | undefined {
  let text = process.env[tokenVariable];
  try {
    if (file !== undefined) text = decodeText(readFileSync(file));
  } catch {
    // The message would repeat the argument, which by mistake may be the token itself.
    throw refuse("cannot read the token file", "Check the path given to --token-file.");
  }
  const token = text?.trim().replace(/^Bearer\s+/i, "");
  // fetch would quote a malformed header in its error.
  if (token && !/^[\x21-\x7e]+$/.test(token))
    throw refuse(
      "the token contains spaces, line breaks or characters outside ASCII",
      "Give the token alone, on one line.",
    );
  return token || undefined;
}

/** Downloads packages through the JSON Ledger API. Nothing that the server says is printed, as it might echo the token. */
export class PackageService {
  private readonly base: string;
  private readonly token: string | undefined;

  constructor(url: string, tokenFile: string | undefined) {
    const parsed = URL.canParse(url) ? new URL(url) : undefined;
    if (!parsed || !/^https?:$/.test(parsed.protocol) || parsed.username || parsed.password) {
      throw refuse(
        "--ledger must be an http or https URL, with no user name or password in it",
        "Write it as http://localhost:7575.",
      );
    }
    this.base = parsed.origin + parsed.pathname.replace(/\/+$/, "");
    this.token = readToken(tokenFile);
  }

  private async request(path: string): Promise<Buffer | undefined> {
    try {
      const response = await fetch(this.base + path, {
        headers: this.token ? { authorization: `Bearer ${this.token}` } : {},
        redirect: "error",
        signal: AbortSignal.timeout(timeoutMilliseconds),
      });
      if (response.ok) return await readBody(response);
      await response.body?.cancel();
      if (response.status === 404) return undefined;
      const isDenied = response.status === 401 || response.status === 403;
      const hint = isDenied ? `Pass a valid token with --token-file or in ${tokenVariable}.` : undefined;
      throw refuse(`${this.base}${path} answered with status ${response.status}`, hint);
    } catch (thrown) {
      if (thrown instanceof Failure) throw thrown;
      throw refuse(
        `cannot reach ${this.base}: ${messageOf((thrown as Error).cause ?? thrown)}`,
        "Check the URL of the JSON Ledger API.",
      );
    }
  }

  private async get(path: string): Promise<Buffer | undefined> {
    return (await this.request(`/v2${path}`)) ?? this.request(`/v1${path}`);
  }

  async listIds(): Promise<string[]> {
    const body = await this.get("/packages");
    try {
      const { packageIds, result } = JSON.parse(String(body)) as Record<string, string[]>;
      return (packageIds ?? result).filter(isPackageId);
    } catch {
      throw refuse(`${this.base} did not answer with a list of packages`, "Check the URL of the JSON Ledger API.");
    }
  }

  /** The package's `ArchivePayload`, checked against its id. */
  async download(id: string): Promise<Buffer | undefined> {
    const payload = await this.get(`/packages/${id}`);
    if (payload && digestOf(payload) !== id)
      throw refuse(`what the ledger sent for package ${id} does not match that hash`);
    return payload;
  }
}

async function readBody(response: Response): Promise<Buffer> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of response.body ?? []) {
    size += chunk.length;
    if (size > sizeLimits.archiveBytes)
      throw refuse(`the ledger sent more than ${inMebibytes(sizeLimits.archiveBytes)}`);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}
