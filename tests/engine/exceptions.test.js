import { inProcess, openLedger, packageOf } from "./ledger.js";

/** Each body is that of a choice, and gives a Text. */
const bodies = {
  Uncaught: "throw Late { days = 3 }",
  ByType: 'try throw Late { days = 3 } catch { Lost e -> pure "lost" | Late e -> pure (INT64_TO_TEXT e.days) }',
  Declined: 'try (try throw Late { days = 1 } catch { Lost e -> pure "inner" }) catch { Late e -> pure "outer" }',
  FromHandler:
    'try (try throw Late { days = 1 } catch { Late e -> throw Lost {} }) catch { Late e -> pure "late" | Lost e -> pure "lost" }',
  Message: "try throw Late { days = 2 } catch { any -> pure (ANY_EXCEPTION_MESSAGE any) }",
  Arithmetic: "try pure (INT64_TO_TEXT (1 / 0)) catch { ArithmeticError e -> pure e.message }",
  AfterTry: "do { try pure () catch { any -> pure () }; throw Lost {} }",
  ThroughChoice: 'try exercise self Uncaught {} catch { Late e -> pure "caught" }',
  Error: 'try ERROR "fatal" catch { any -> pure "caught" }',
  Invalid: 'try do { create Token { owner, size = -1 }; pure "made" } catch { any -> pure "caught" }',
  InSignatories: 'try do { create Moody { owner, throws = True }; pure "made" } catch { Lost e -> pure "caught" }',
  InControllers: `do {
    moody <- create Moody { owner, throws = False };
    try exercise moody Sulk {} catch { Lost e -> pure "caught" } }`,
  InMessage: "throw Broken {}",
  UndoesReads: `do {
    token <- create Token { owner, size = 1 };
    try do { fetch token; throw Lost {} } catch { Lost e -> pure "caught" } }`,
  DeclinesEffects: 'try do { create Token { owner, size = 1 }; throw Lost {} } catch { Late e -> pure "caught" }',
  RunsTwice:
    'let make = do { size <- pure 1; create Token { owner, size } } in do { a <- make; b <- make; pure (if a == b then "one" else "two") }',
  NeverRuns: 'let make = create Token { owner, size = 1 } in pure "none"',
  KeepsEffects: 'try do { create Token { owner, size = 1 }; pure "kept" } catch { any -> pure "caught" }',
  UndoesEffects: `do {
    old <- create Token { owner, size = 1 };
    try do { archive old; create Token { owner, size = 2 }; throw Lost {} } catch { Lost e -> pure () };
    token <- fetch old;
    pure (INT64_TO_TEXT token.size) }`,
};

const inDaml3 = {
  Status: `try FAIL_WITH_STATUS "bank/closed" INVALID_GIVEN_CURRENT_SYSTEM_STATE_OTHER "Come back later" (TEXTMAP_INSERT "day" "Monday" TEXTMAP_EMPTY)
    catch { any -> pure "caught" }`,
  Deadlines: `do {
    now <- getTime;
    before <- ledgerTimeLessThan (UNIX_MICROSECONDS_TO_TIMESTAMP (TIMESTAMP_TO_UNIX_MICROSECONDS now + 1));
    at <- ledgerTimeLessThan now;
    pure (if before && at == False then "strict" else "wrong") }`,
};

const model = (choices) => `
  exception Late { days: Int } message "late by " <> INT64_TO_TEXT days
  exception Lost {} message "lost"
  template Token { owner: Party, size: Int } where signatory [owner] ensure size >= 0
  exception Broken {} message (throw Lost {})
  template Moody { owner: Party, throws: Bool } where
    signatory (if throws then throw Lost {} else [owner])
    choice Sulk {} : Text controller (throw Lost {}) do { pure "done" }
  template Host { owner: Party } where
    signatory [owner]
    ${Object.entries(choices)
      .map(([name, body]) => `nonconsuming choice ${name} {} : Text controller [owner] = ${body}`)
      .join("\n")}`;

function suite(lf, choices) {
  let ledger, owner, host;
  const run = (choice) => ledger.exercise(owner, host, choice);

  beforeAll(async () => {
    ledger = await openLedger(packageOf(model(choices), { lf }));
    [owner] = await ledger.parties("owner");
    host = await ledger.create(owner, "Main:Host", { owner });
  });

  test.each([
    ["ByType", "3", 0],
    ["Declined", "outer", 0],
    ["FromHandler", "lost", 0],
    ["Message", "late by 2", 0],
    ["Arithmetic", "ArithmeticError while evaluating (DIV_INT64 1 0).", 0],
    ["ThroughChoice", "caught", 0],
    ["InSignatories", "caught", 0],
    ["UndoesReads", "caught", 1],
    ["RunsTwice", "two", 2],
    ["NeverRuns", "none", 0],
    ["KeepsEffects", "kept", 1],
  ])("%s gives %j, with %d more events", async (choice, text, count) => {
    const { result, events } = await run(choice);
    expect([result, events.length - 1]).toEqual([text, count]);
  });

  test.each([
    ["Uncaught", /^DAML_FAILURE.*UNHANDLED_EXCEPTION\/Main:Late.*late by 3/],
    ["AfterTry", /^DAML_FAILURE.*Main:Lost/],
    ["InControllers", /^DAML_FAILURE.*Main:Lost/],
    ["InMessage", /^DAML_FAILURE.*Main:Broken.*Failed to calculate message/],
    ["DeclinesEffects", /^DAML_EFFECTFUL_ROLLBACK_ERROR/],
    ["Error", /^INTERPRETATION_USER_ERROR.*fatal/],
    ["Invalid", /^TEMPLATE_PRECONDITION_VIOLATED/],
  ])("%s is refused", (choice, refusal) => expect(run(choice)).rejects.toThrow(refusal));

  return run;
}

describe("updates and exceptions in Daml-LF 2.2", () => {
  const run = suite("2.2", { ...bodies, ...inDaml3 });

  test("failWithStatus cannot be caught, and carries its id, category and data", async () => {
    const { body } = await run("Status").catch((error) => error);
    expect(body).toMatchObject({
      code: "DAML_FAILURE",
      errorCategory: 9,
      context: { error_id: "bank/closed", day: "Monday" },
    });
    expect(body.cause).toContain("Come back later");
  });

  test("the ledger time is not less than itself", async () => expect((await run("Deadlines")).result).toBe("strict"));

  test("a node refuses to undo a create or an archive", () =>
    expect(run("UndoesEffects")).rejects.toThrow(/^DAML_EFFECTFUL_ROLLBACK_ERROR/));
});

inProcess.describe("updates and exceptions in Daml-LF 1.14", () => void suite("1.14", bodies));
