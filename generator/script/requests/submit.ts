// The requests that submit commands, in the forms of the two libraries.
import { hostFunction } from "../../engine/code.js";
import { unsupported } from "../../engine/errors.js";
import { listOf, structOf } from "../../engine/values/build.js";
import {
  asBool,
  asEnum,
  asOptional,
  asParty,
  asText,
  asVariant,
  fieldOf,
  findField,
  itemsOf,
} from "../../engine/values/expect.js";
import { ContractId, nil, none, RecordValue, unit, type Value } from "../../engine/values/values.js";
import { Rejection } from "../../runtime/memory/rejection.js";
import { placeOfCall } from "../places.js";
import type { Session } from "../session.js";
import { commandIn } from "./commands.js";
import { type Handler, partiesIn, placesOf, type Request, unwrapped } from "./request.js";
import { type Asked, type Committed, submit } from "./submission.js";
import { submitErrorValue } from "./submit-error.js";
import { treeValue } from "./tree.js";

const nonEmptyParties = (list: Value): string[] => [asParty(fieldOf(list, "hd")).id, ...partiesIn(fieldOf(list, "tl"))];

const expectations = new Map<string, Asked["expectation"]>([
  ["MustSucceed", "success"],
  ["MustFail", "failure"],
  ["Try", "either"],
]);

function askedInDaml3(submission: Value, { store, script }: Session): Asked {
  const behaviour = asEnum(fieldOf(submission, "sErrorBehaviour")).name;
  const expectation = expectations.get(behaviour);
  if (!expectation) throw unsupported(`the error behaviour ${behaviour} of a submission`);
  const call = asOptional(fieldOf(submission, "sLocation"));
  const preference = asOptional(findField(submission, "sPackagePreference") ?? none) ?? nil;
  return {
    actAs: nonEmptyParties(fieldOf(submission, "sActAs")),
    readAs: partiesIn(fieldOf(submission, "sReadAs")),
    disclosures: itemsOf(fieldOf(submission, "sDisclosures")),
    preference: itemsOf(preference).map((id) => asText(unwrapped(id))),
    // The first versions of the library had no commands by package name.
    commands: itemsOf(fieldOf(submission, "sCommands")).map((item) =>
      item instanceof RecordValue
        ? { command: commandIn(store, fieldOf(item, "command")), isExact: asBool(fieldOf(item, "explicitPackageId")) }
        : { command: commandIn(store, item), isExact: true },
    ),
    expectation,
    place: call === undefined ? undefined : placeOfCall(call, store, script),
  };
}

/** One for each root of the transaction, so a create-and-exercise has two. */
function commandResults({ commands }: Asked, { transaction, results }: Committed, { library }: Session): Value {
  const choiceResults = results.filter((_, index) => commands[index].command.kind !== "create").values();
  return listOf(
    transaction.roots.map((root) =>
      root.kind === "create"
        ? library.variant("CommandResult", "CreateResult", new ContractId(root.contract.contractId))
        : library.variant("CommandResult", "ExerciseResult", choiceResults.next().value!),
    ),
  );
}

/** Concurrent submissions run one after the other, as on the ledger of `daml test`. */
export const submitInDaml3: Handler = ({ payload }, session) => {
  const { library } = session;
  const submissions = findField(payload, "submissions");
  if (submissions === undefined) throw unsupported("the Submit request of the daml3-script previews before SDK 2.9");
  const answers = itemsOf(submissions).map((submission) => {
    const asked = askedInDaml3(submission, session);
    const outcome = submit(asked, session);
    if (outcome instanceof Rejection) return library.left(submitErrorValue(outcome, asked, session));
    return library.right(library.tuple(commandResults(asked, outcome, session), treeValue(asked, outcome, session)));
  });
  return listOf(answers);
};

const pair = hostFunction(2, (command, rest) => structOf({ command, rest }));

/** Daml 2 chains commands in `Ap` nodes. The chain ends in a function that takes their results, the last one first. */
function submitChain(
  request: Request,
  expectation: Asked["expectation"],
  session: Session,
): { asked: Asked; outcome: Committed | Rejection; links: Value[]; combine: Value } {
  const [{ payload }, { store, machine }] = [request, session];
  const links: Value[] = [];
  let chain = asVariant(unwrapped(fieldOf(payload, "commands")));
  while (chain.name === "Ap") {
    const opened = machine.apply(chain.value, pair);
    links.push(fieldOf(opened, "command"));
    chain = asVariant(fieldOf(opened, "rest"));
  }
  const asked = {
    actAs: nonEmptyParties(fieldOf(payload, "actAs")),
    readAs: partiesIn(fieldOf(payload, "readAs")),
    disclosures: itemsOf(findField(payload, "disclosures") ?? nil),
    preference: [],
    commands: links.map((link) => ({ command: commandIn(store, link), isExact: true })),
    expectation,
    place: placesOf(request, session)[0],
  };
  return { asked, outcome: submit(asked, session), links, combine: chain.value };
}

export const daml2Submissions: Readonly<Record<string, Handler>> = {
  Submit(request, session) {
    const { machine } = session;
    const { outcome, links, combine } = submitChain(request, "success", session);
    return () =>
      links.reduceRight((applied, link, index) => {
        const { name, value } = asVariant(link);
        const continuation = fieldOf(value, name === "Create" ? "continueC" : "continueE");
        return machine.apply(applied, machine.apply(continuation, (outcome as Committed).results[index]));
      }, combine);
  },

  SubmitMustFail(request, session) {
    submitChain(request, "failure", session);
    return unit;
  },

  SubmitTree(request, session) {
    const { asked, outcome } = submitChain(request, "success", session);
    return treeValue(asked, outcome as Committed, session);
  },
};
