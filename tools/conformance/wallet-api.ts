// Checks every message between `createWalletLedger` and the mock wallet against the description of CIP-0103.
import { readFileSync } from "node:fs";
import { Ajv } from "ajv";
import type { Corpus } from "../corpus.js";
import { type Exchange, MockWallet } from "../scenarios/mock-wallet.js";
import { startServedStage } from "../scenarios/served-stage.js";
import { generatePurse } from "../scenarios/stage.js";
import { scenarios } from "../scenarios/topics/wallets.js";
import { Tally } from "./tally.js";

interface Method {
  readonly name: string;
  readonly params: readonly { readonly schema: object }[];
  readonly result: { readonly schema: object };
}

async function playScenarios(): Promise<Exchange[]> {
  const exchanges: Exchange[] = [];
  MockWallet.onExchange = (exchange) => exchanges.push(exchange);
  // Without authentication the client is given a userId, which must not reach the wallet's commands.
  const { stage, server } = await startServedStage(await generatePurse({ hasKeys: true }));
  try {
    for (const play of Object.values(scenarios)) await play(stage);
  } finally {
    MockWallet.onExchange = undefined;
    await server.close();
  }
  return exchanges;
}

export async function* walletApi(corpus: Corpus): AsyncGenerator<Tally> {
  const path = "api-specs/openrpc-dapp-api.json";
  // The file refers to itself by its path.
  const text = readFileSync(corpus.path("wallet-gateway", path), "utf8").replaceAll(`"${path}#`, '"#');
  const { methods, components }: { methods: Method[]; components: object } = JSON.parse(text);
  const ajv = new Ajv({ strict: false, validateFormats: false });
  const validators = new Map(
    methods.map(({ name, params: [params], result }) => [
      name,
      [params?.schema ?? { not: {} }, result.schema].map((schema) => ajv.compile({ ...schema, components })),
    ]),
  );
  const validate = (method: string, side: 0 | 1, json: unknown): void => {
    const validator = validators.get(method)?.[side];
    if (!validator) throw new Error("There is no such method");
    if (json !== undefined && !validator(json)) throw new Error(ajv.errorsText(validator.errors));
  };

  const requests = new Tally("Requests to a wallet fit openrpc-dapp-api.json");
  const answers = new Tally("So do the mock wallet's answers");
  for (const { method, params, result } of await playScenarios()) {
    await requests.check(method, () => validate(method, 0, params));
    if (Array.isArray(result))
      answers.leaveOut(method, "the description has only objects, though the ledger answers some routes with a list");
    else if (result !== undefined) await answers.check(method, () => validate(method, 1, result));
  }
  yield* [requests, answers];
}
