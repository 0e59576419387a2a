// Runs the code of a damaged package. It may give values, refuse as Daml does, or say that the package is damaged.
import { Failure } from "../../dist/diagnostics/diagnostics.js";
import { EngineError } from "../../dist/engine/errors.js";
import { runCommands } from "../../dist/engine/ledger/commands.js";
import { readCommand } from "../../dist/engine/ledger/read-command.js";
import { Machine } from "../../dist/engine/machine.js";
import { showValue } from "../../dist/engine/values/show.js";
import { Random } from "../../dist/runtime/core/random.js";
import { Rejection } from "../../dist/runtime/memory/rejection.js";
import { LedgerState } from "../../dist/runtime/memory/state.js";
import { assemble } from "../../build/lf-text/index.js";
import { darWithPayload, load } from "../engine/machine.js";
import { mutateBytes } from "./mutations.js";

const model = (hasKeys) => `
  variant Shape a = Dot | Line { length: a }
  enum Colour = Red | Green
  record Worth { amount: Numeric 2 }
  exception Short { by: Int } message INT64_TO_TEXT by
  val map : (a -> b) -> [a] -> [b] = \\f -> FOLDR (\\item rest -> f item :: rest) []
  val size : Shape Int -> Int = \\shape -> case shape of { Dot -> 0 | Line line -> line.length % 7 }
  val sizes : Map Colour [Int] = GENMAP_INSERT Green (map size [Dot, Line { length = 9 }]) GENMAP_EMPTY
  val text : Optional Text = let pair = struct { day = Date "2020-02-29", any = toAny Red } in
    case fromAny @Colour pair.any of { Some colour -> Some (DATE_TO_TEXT pair.day <> "!") | None -> None }

  interface Valued where
    viewtype Worth
    method times : Numeric 2 -> Numeric 2
    nonconsuming choice Appraise {} : Numeric 2 controller signatoriesOf this do { pure (times this (view this).amount) }

  template Coin { owner: Party, count: Int } where
    signatory [owner]
    ensure count >= 0
    ${hasKeys ? "key : Party = owner maintainer [key]" : ""}
    choice Spend { part: Int } : Numeric 2 controller [owner] do {
      now <- getTime;
      try throw Short { by = part } catch { Short e -> pure () };
      rest <- create this with { count = count - part };
      coin <- ${hasKeys ? "fetchByKey @Coin owner" : "fetch rest"};
      exercise (COERCE_CONTRACT_ID rest : ContractId Valued) Appraise {} }
    instance Valued { view = Worth { amount = 1.25 }, times = \\by -> by * 2.0 / 3.0 }`;

const packages = ["1.15", "2.1", "2.3"].map((lf) => assemble(model(lf !== "2.1"), { lf }));

function runAll(bytes) {
  const { store, main } = load(bytes);
  const machine = new Machine(store, { stepLimit: 100_000 });
  for (const name of main.moduleNames) {
    for (const value of main.module(name).values.values()) showValue(machine.evaluate(value));
  }
  const createArguments = { owner: "alice", count: "5" };
  const command = {
    templateId: `${main.id}:Main:Coin`,
    createArguments,
    choice: "Spend",
    choiceArgument: { part: "2" },
  };
  const draft = new LedgerState().begin({ actAs: ["alice"] });
  runCommands(machine, draft, [readCommand(store, { CreateAndExerciseCommand: command }, [])], []);
  JSON.stringify(draft.nodes.map((node) => [node.contract?.value.json, node.result?.json]));
}

export function fuzzExpressions(seed) {
  const random = new Random(seed);
  const original = random.pick(packages);
  // Changing a byte or two keeps the framing, so that the damage lies in an expression and not in the container.
  const payload = seed % 4 === 0 ? mutateBytes(original.payload, random) : Buffer.from(original.payload);
  for (let left = seed % 4; left > 0; left--)
    payload[random.below(payload.length)] = random.below(random.pick([8, 64, 256]));
  try {
    runAll(darWithPayload(original, payload));
    return "result";
  } catch (thrown) {
    if ([Failure, EngineError, Rejection].some((kind) => thrown instanceof kind)) return "refusal";
    throw thrown;
  }
}
