import { EngineError } from "../../dist/engine/errors.js";
import { scriptLedger } from "../../dist/script/host.js";
import { runOnLedger } from "../../dist/script/on-ledger.js";
import { testsIn } from "../../dist/script/scripts.js";
import { market, scriptPackage } from "../support/scripts.js";
import { load, outcomeOf, runMarket } from "./running.js";

const [daml2, daml3] = ["1.15", "2.3"];

const more = `
val length : [a] -> Int = FOLDL (\\count _ -> count + 1) 0
val isSome : Optional a -> Bool = \\optional -> case optional of { None -> False | _ -> True }
val the : Optional a -> a = \\optional -> case optional of { Some it -> it | None -> ERROR "there is none" }
val cashOf : Party -> Script Int = \\party -> script (query (typeRep @Cash) party : Script [Tuple2 (ContractId Cash) AnyTemplate]) (\\all -> done (length all))
val soldOut : Text -> AnyException = \\item -> toAnyException (SoldOut { item })
val itemOf : AnyException -> Optional (Script Text) = \\e -> mapOptional (\\(it: SoldOut) -> done it.item) (fromAnyException e)
val forever : Int -> Int = \\count -> forever (count + 1)
template Till { owner: Party, name: Text } where
  signatory [owner]
  key : Party = owner maintainer [key]
  nonconsuming choice Echo { word: Text } : Text controller [owner] do { pure (name <> word) }
  nonconsuming choice Run {} : () controller [owner] do { throw (SoldOut { item = name }) }
  nonconsuming choice Spin {} : Int controller [owner] do { pure (forever 0) }
  nonconsuming choice Inspect { cash: ContractId Cash } : Party controller [owner] do { it <- fetch cash; pure it.owner }
template Window { owner: Party, viewer: Party } where
  signatory [owner]
  observer [viewer]
  choice Show { cash: ContractId Cash } : () controller [owner] do { fetch cash; pure () }
template Gift { owner: Party, taker: Party } where
  signatory [owner]
  choice Take {} : Party controller [taker] do { pure owner }
template Wrapping { owner: Party, viewer: Party } where
  signatory [owner]
  observer [viewer]
  choice Unwrap {} : ContractId Gift controller [owner] do { create Gift { owner, taker = viewer } }
val atTill : Party -> Text -> Any -> Commands r = \\owner name -> createAndExerciseCmd (toAny Till { owner, name })
`;

describe.each([daml2, daml3])("in Daml-LF %s", (lf) => {
  const run = (type, statements, options) => runMarket(lf, type, statements, { more, ...options });
  const resultOf = (type, statements) => {
    const { result, failure } = run(type, statements);
    expect(failure).toBeUndefined();
    return result;
  };

  test("the tests are the scripts without an input, in the order of the source", () => {
    const { store, main } = load(`${market} val another : Script () = done () val number : Int = 1`, { lf });
    expect([...testsIn(store, main)].map(({ name }) => name)).toEqual(["Market:setup", "Market:another"]);
  });

  test("each command of a submission gets its own result", () => {
    const commands = `both (atTill alice "a" (toAny Echo { word = "1" })) (both (giveTo bob)
      (exerciseByKeyCmd (typeRep @Till) (toAny alice) (toAny Echo { word = "2" })))`;
    const { result, run: ended } = run("Tuple2 Text (Tuple2 (ContractId Cash) Text)", `submit alice (${commands})`);
    expect(result).toEqual({ _1: "a1", _2: { _1: [...ended.state.contracts.keys()].at(-1), _2: "a2" } });
  });

  test("a query gives active contracts to their stakeholders only", () => {
    const counts = `before <- cashOf bob; submit alice (giveTo bob);
      hers <- cashOf alice; his <- cashOf bob; all <- cashOf bank; done [before, hers, his, all]`;
    expect(resultOf("[Int]", counts)).toEqual(["0", "0", "1", "1"]);
  });

  test("a query by key", () => {
    const byKey = (party) =>
      `(queryContractKey (typeRep @Till) ${party} (toAny alice) : Script (Optional (Tuple2 (ContractId Till) AnyTemplate)))`;
    const statements = `submit alice (createCmd (toAny Till { owner = alice, name = "front" }) : Commands (ContractId Till));
      hers <- ${byKey("alice")}; his <- ${byKey("bob")};
      done Tuple2 { _1 = (the (fromAny @Till (the hers)._2.getAnyTemplate)).name, _2 = isSome his }`;
    expect(resultOf("Tuple2 Text Bool", statements)).toEqual({ _1: "front", _2: false });
  });

  test("a query by interface gives None for a view that fails, and nothing for another template", () => {
    const goods = (count) =>
      `submit alice (createCmd (toAny Goods { owner = alice, item = "Bell", count = ${count} }) : Commands (ContractId Goods))`;
    const statements = `good <- ${goods(4)}; ${goods(0)};
      all <- (queryInterface (typeRep @Valued) alice : Script [Tuple2 (ContractId Valued) (Optional Worth)]);
      one <- queryInterfaceContractId (typeRep @Valued) alice good;
      hidden <- queryInterfaceContractId (typeRep @Valued) bob good;
      other <- queryInterfaceContractId (typeRep @Valued) alice cash;
      done (one :: hidden :: other :: mapList (\\(it: Tuple2 (ContractId Valued) (Optional Worth)) -> it._2) all)`;
    const worth = { perUnit: "30" };
    expect(resultOf("[Optional Worth]", statements)).toEqual([worth, null, null, worth, null]);
  });

  test("a tree has the exercises and creates, each under its parent", () => {
    const statements = `tree <- submitTree alice (giveTo bob);
      case (nonEmpty tree.rootEvents).hd of { CreatedEvent _ -> ERROR "a create" | ExercisedEvent event ->
        case (nonEmpty event.childEvents).hd of { ExercisedEvent _ -> ERROR "an exercise" | CreatedEvent child -> done Tuple3 {
          _1 = event.choice, _2 = fromAny @Transfer event.argument.getAnyChoice, _3 = (the (fromAny @Cash child.argument.getAnyTemplate)).owner } } }`;
    expect(resultOf("Tuple3 Text (Optional Transfer) Party", statements)).toEqual({
      _1: "Transfer",
      _2: { receiver: "Bob" },
      _3: "Bob",
    });
  });

  describe("disclosure", () => {
    const gift = `gift <- submit alice (createCmd (toAny Gift { owner = alice, taker = bob }) : Commands (ContractId Gift));
      shown <- queryDisclosure (typeRep @Gift) alice gift;
      let take = (exerciseCmd (typeRep @Gift) gift (toAny Take {}) : Commands Party);`;

    test("lets a stranger use a contract, and so does reading as a stakeholder", () => {
      expect(run("Party", `${gift} submit bob take`).failure).toMatch(
        /^The contract #1:0 \(Market:Gift\) is not visible/,
      );
      expect(resultOf("Party", `${gift} submitWith [bob] [] [the shown] take`)).toBe("Alice");
      expect(resultOf("Party", `${gift} submitWith [bob] [alice] [] take`)).toBe("Alice");
    });

    test("must be of an active contract, and as a query gave it", () => {
      const unused = `${gift} submitWith [bob] [alice] [] take; submitWith [alice] [] [the shown] (giveTo bob); done ()`;
      expect(run("()", unused).failure).toMatch(/#1:0 .* is not active/);
      expect(run("Party", `${gift} submitWith [bob] [] [(the shown) with { blob = "00" }] take`).failure).toMatch(
        /not one that a query gave/,
      );
    });

    test("is needed for a contract that a party merely saw, but not in Daml 2", () => {
      const statements = `gift <- submit alice (createAndExerciseCmd (toAny Wrapping { owner = alice, viewer = bob }) (toAny Unwrap {}));
        submit bob (exerciseCmd (typeRep @Gift) (gift : ContractId Gift) (toAny Take {}))`;
      const { result, failure } = run("Party", statements);
      expect(result ?? failure).toMatch(lf === daml2 ? /^Alice$/ : /not visible/);
    });
  });

  describe("submitMustFail", () => {
    test("takes a refusal, which commits nothing", () => {
      expect(resultOf("Int", "submitMustFail bank (giveTo bob); cashOf bob")).toBe("0");
    });

    test("fails where the submission succeeds", () => {
      expect(run("()", "submitMustFail alice (giveTo bob)").failure).toMatch(/succeeded, but the script expected/);
    });

    test("does not take an error of the engine for a refusal", () => {
      const spin = 'submitMustFail alice (atTill alice "a" (toAny Spin {}) : Commands Int)';
      const { run: ended, view } = run("()", spin, { stepLimit: 50_000 });
      expect(ended.failure.error).toBeInstanceOf(EngineError);
      expect(view.failure.message).toContain("50,000 steps");
      expect(view.failure.partialTransaction.map(({ kind }) => kind)).toEqual(["create", "exercise"]);
    });
  });

  test.each([
    ["submitter", 'submit (the (TEXT_TO_PARTY "Eve")) (giveTo bob)'],
    ["reader", 'submitWith [alice] [the (TEXT_TO_PARTY "Eve")] [] (giveTo bob)'],
    ["observer", 'submit alice (giveTo (the (TEXT_TO_PARTY "Eve")))'],
  ])("an unallocated %s is refused", (_, statements) => {
    expect(run("ContractId Cash", statements).failure).toBe("These parties have not been allocated: 'Eve'.");
  });

  test("time starts in 1970, moves only when it is set, and hides later contracts", () => {
    const statements = `first <- now; sleep 5000000; second <- now; setTime (Time "2030-01-02T03:04:05Z"); third <- now; done [first, second, third]`;
    expect(resultOf("[Time]", statements)).toEqual([
      "1970-01-01T00:00:00Z",
      "1970-01-01T00:00:00Z",
      "2030-01-02T03:04:05Z",
    ]);
    const back = 'setTime (Time "1969-12-31T00:00:00Z");';
    expect(resultOf("Int", `${back} cashOf alice`)).toBe("0");
    expect(run("ContractId Cash", `${back} submit alice (giveTo bob)`).failure).toMatch(/not yet effective/);
  });

  test("a name can be used again, but a hint cannot", () => {
    const twice =
      'one <- allocateParty "Eve"; two <- allocateParty "Eve"; known <- listKnownParties; done (one :: two :: mapList (\\(it: PartyDetails) -> it.party) known)';
    const eves = lf === daml2 ? ["Eve", "Eve1"] : ["Eve-d4d95138", "Eve-9b3970be"];
    expect(resultOf("[Party]", twice)).toEqual([...eves, "Bank", "Alice", "Bob", ...eves]);
    expect(run("Party", 'allocatePartyByHint "Bob"').failure).toMatch(/already exists: Bob/);
    expect(run("Party", 'allocatePartyByHint "B/b"').failure).toMatch(/is no valid party/);
  });

  test("users and their rights", () => {
    const rights = (request, list) => `(askOfUser "${request}" "u" [${list}] : Script (Optional [UserRight]))`;
    const statements = `createUser "u" alice [CanActAs alice]; again <- createUser "u" bob [];
      granted <- ${rights("GrantUserRights", "CanActAs alice, CanReadAs bob, ParticipantAdmin")};
      revoked <- ${rights("RevokeUserRights", "CanActAs alice, CanActAs bob")};
      left <- ${rights("ListUserRights", "")};
      user <- (askOfUser "GetUser" "u" [] : Script (Optional User));
      all <- (ask "ListAllUsers" [] (struct { dummy = () }) : Script [User]);
      check "listed" (all == [the user]);
      (askOfUser "DeleteUser" "u" [] : Script (Optional ()));
      gone <- ${rights("ListUserRights", "")};
      done Tuple3 { _1 = isSome again, _2 = [granted, revoked, left, gone], _3 = user }`;
    const reading = [
      { tag: "CanReadAs", value: "Bob" },
      { tag: "ParticipantAdmin", value: {} },
    ];
    expect(resultOf("Tuple3 Bool [Optional [UserRight]] (Optional User)", statements)).toEqual({
      _1: false,
      _2: [reading, [{ tag: "CanActAs", value: "Alice" }], reading, null],
      _3: { userId: { unpack: "u" }, primaryParty: "Alice" },
    });
    const validate = (name) => resultOf("Optional Text", `ask "ValidateUserId" [] (struct { name = "${name}" })`);
    expect([validate("a@b.c"), validate("a b")]).toEqual([null, expect.stringContaining("does not match")]);
  });

  describe("catch", () => {
    const caught = (action) =>
      run(
        "Text",
        `item <- catchScript (\\_ -> ${action}) itemOf; count <- cashOf bob; done (item <> INT64_TO_TEXT count)`,
      );

    test.each([
      ["no exception", 'done "none"', "none0"],
      [
        "a throw, and keeps what was committed",
        'script (submit alice (giveTo bob)) (\\_ -> throwScript (soldOut "tea"))',
        "tea1",
      ],
      ["a throw of pure code", 'script now (\\_ -> throw (SoldOut { item = "jam" }))', "jam0"],
      ["what an inner handler declines", 'catchScript (\\_ -> throwScript (soldOut "ham")) (\\_ -> None)', "ham0"],
      [
        "what an inner handler throws",
        'catchScript (\\_ -> throwScript (soldOut "a")) (\\_ -> Some (throwScript (soldOut "b")))',
        "b0",
      ],
    ])("handles %s", (_, action, result) => {
      expect(caught(action)).toMatchObject({ result, failure: undefined });
    });

    test("handles neither another exception, nor a failed submission, nor what follows its block", () => {
      expect(caught('script (check "no" False) (\\_ -> done "")').failure).toBe(
        "Unhandled exception AssertionFailed: no",
      );
      expect(caught('submit alice (atTill alice "oil" (toAny Run {}))').failure).toBe(
        "Unhandled exception SoldOut: oil is sold out",
      );
      expect(run("Text", 'catchScript (\\_ -> done "") itemOf; throwScript (soldOut "late")').failure).toMatch(
        /late is sold out/,
      );
    });

    test("nests deeply", () => {
      const nest = `val nest : Int -> Script Text = \\depth -> if depth == 0 then throwScript (soldOut "deep") else catchScript (\\_ -> nest (depth - 1)) (\\_ -> None)`;
      expect(run("Text", "catchScript (\\_ -> nest 20000) itemOf", { more: more + nest }).result).toBe("deep");
    });
  });

  test("a request that we lack is refused by name", () => {
    expect(run("()", 'ask "Teleport" [] (struct { dummy = () })').failure).toMatch(
      /does not support the Daml Script request Teleport/,
    );
  });

  test("a caller sees each submission", () => {
    const seen = [];
    const note = ({ actAs, commands, transaction, refusal }) =>
      seen.push([actAs[0], commands[0].kind, transaction?.offset ?? refusal?.body.code]);
    run("()", "submitMustFail bank (giveTo bob)", { beforeSubmit: note, onSubmit: note });
    expect(seen).toEqual([
      ["Bank", "create", undefined],
      ["Bank", "create", 1],
      ["Bank", "exercise", undefined],
      ["Bank", "exercise", "DAML_AUTHORIZATION_ERROR"],
    ]);
  });

  test("scripts run one after another on a given ledger, with JSON in and out", () => {
    const { store, main, script } = load(market, { lf });
    const host = scriptLedger(script("setup"));
    const runNamed = (name, input) => runOnLedger(store, [main], name, input, host);
    const { bank, alice } = runNamed("Market:setup");
    const id = runNamed("Market:pay", { bank, owner: alice, amount: "2.5" });
    expect(host.state.contracts.get(id).value.json).toMatchObject({
      owner: "Alice",
      price: { amount: "2.5000000000" },
    });
    expect(host.users.get("alice")).toEqual({ primaryParty: "Alice", rights: [{ kind: "CanActAs", party: "Alice" }] });

    expect(() => runNamed("Market:pay", { bank, owner: alice, amount: "-1" })).toThrow(
      /SCRIPT_FAILED: Market:pay: .*precondition/i,
    );
    expect(() => runNamed("Market:pay")).toThrow(/takes an input of type .*Payment/);
    expect(() => runNamed("Market:pay", { bank })).toThrow(/takes an input of type .*owner/s);
    expect(() => runNamed("Market:setup", {})).toThrow("takes no input");
    expect(() => runNamed("Market:setpu")).toThrow("Did you mean Market:setup?");
  });
});

describe("only in Daml 3", () => {
  const run = (type, statements) => runMarket(daml3, type, statements, { more });
  const describing = `done (case error of {
    ContractNotFound it -> (case the it.additionalDebuggingInfo of { NotActive _ -> "archived" | NotVisible _ -> "hidden" | _ -> "absent" })
    | ContractKeyNotFound it -> PARTY_TO_TEXT (the (fromAny it.contractKey.getAnyContractKey))
    | AuthorizationError _ -> "unauthorized"
    | WronglyTypedContract it -> if it.actualTemplateId == rep (typeRep @Cash) then "cash" else "other"
    | FailureStatusError it -> it.failureStatus.errorId <> " " <> it.failureStatus.message
    | UnknownError _ -> "unknown" })`;

  test.each([
    ["bank (giveTo bob)", "unauthorized"],
    ["bob (giveTo bob)", "hidden"],
    ["alice (both (giveTo bob) (giveTo bob))", "archived"],
    ["bob (exerciseByKeyCmd (typeRep @Till) (toAny bob) (toAny Run {}) : Commands ())", "Bob"],
    ["alice (exerciseCmd (typeRep @Till) cash (toAny Run {}) : Commands ())", "cash"],
    ['alice (atTill alice "oil" (toAny Run {}) : Commands ())', "UNHANDLED_EXCEPTION/Market:SoldOut oil is sold out"],
    ['alice (giveTo (the (TEXT_TO_PARTY "Eve")))', "unknown"],
  ])("trySubmit %s gives the error %s", (submission, result) => {
    expect(run("Text", `error <- submitForError ${submission}; ${describing}`)).toMatchObject({
      result,
      failure: undefined,
    });
  });

  test("tryFailureStatus takes statuses and exceptions, and catch takes no status", () => {
    const failing = `(ask "FailWithStatus" [] (struct { status = FailureStatus { errorId = "shop/shut", message = "Come back later.",
      category = INVALID_INDEPENDENT_OF_SYSTEM_STATE, meta = TEXTMAP_INSERT "day" "Sunday" TEXTMAP_EMPTY } }) : Script Text)`;
    const tried = (action) =>
      run(
        "Text",
        `outcome <- (ask "TryFailureStatus" [] (struct { act = \\(_: ()) -> ${action} }) : Script (Either FailureStatus Text));
        done (case outcome of { Left status -> status.errorId | Right text -> text })`,
      ).result;
    expect([failing, '(throwScript (soldOut "") : Script Text)', 'done "fine"'].map(tried)).toEqual([
      "shop/shut",
      "UNHANDLED_EXCEPTION/Market:SoldOut",
      "fine",
    ]);
    expect(run("Text", `catchScript (\\_ -> ${failing}) (\\_ -> Some (done ""))`).failure).toBe(
      "Failed with status shop/shut (category 8): Come back later.\nday = Sunday",
    );
  });

  test("tryCommands takes a failed submission", () => {
    const { result } = run(
      "Either (Tuple3 Text Text Text) (ContractId Cash)",
      'ask "TryCommands" [] (struct { act = submit bank (giveTo bob) })',
    );
    expect(result).toMatchObject({ tag: "Left", value: { _1: "Submit", _2: "DAML_AUTHORIZATION_ERROR" } });
  });

  test("several contracts of one key come newest first", () => {
    const till = (name) =>
      `submit alice (createCmd (toAny Till { owner = alice, name = "${name}" }) : Commands (ContractId Till));`;
    const statements = `${till("a")} ${till("b")} ${till("c")}
      found <- ask "QueryNByKey" [] (struct { parties = [alice], tplId = rep (typeRep @Till), contractKey = anyKey (typeRep @Till) (toAny alice), limit = 2 });
      done (mapList (\\(it: Tuple2 (ContractId Till) AnyTemplate) -> (the (fromAny @Till it._2.getAnyTemplate)).name) found)`;
    expect(run("[Text]", statements).result).toEqual(["c", "b"]);
  });

  test("Node's own crypto reads the keys, and accepts the signatures", async () => {
    const { createHash, createPrivateKey, createPublicKey, generateKeyPairSync, verify } = await import("node:crypto");
    const made = run("Secp256k1KeyPair", 'ask "Secp256k1GenerateKeyPair" [] (struct { dummy = () })').result;
    const privateKeys = [
      createPrivateKey({ key: Buffer.from(made.privateKey, "hex"), format: "der", type: "pkcs8" }),
      generateKeyPairSync("ec", { namedCurve: "secp256k1" }).privateKey,
    ];
    expect(createPublicKey(privateKeys[0]).export({ format: "der", type: "spki" }).toString("hex")).toBe(
      made.publicKey,
    );
    const sign = (request, key, message) =>
      run("Text", `ask "${request}" [] (struct { privateKey = "${key}", message = "${message}" })`);
    const message = Buffer.from("cafe", "hex");
    for (const key of privateKeys) {
      const hex = key.export({ format: "der", type: "pkcs8" }).toString("hex");
      const digest = createHash("sha256").update(message).digest("hex");
      for (const { result } of [sign("Secp256k1Sign", hex, "cafe"), sign("Secp256k1WithEcdsaSign", hex, digest)])
        expect(verify("sha256", message, createPublicKey(key), Buffer.from(result, "hex"))).toBe(true);
    }
    expect(sign("Secp256k1Sign", made.publicKey, "cafe").failure).toMatch(/not a secp256k1 key/);
  });

  test("a later version of a request is refused by name", () => {
    expect(run("Time", 'askAt 2 "GetTime" [] ()').failure).toMatch(/version 2 of the Daml Script request GetTime/);
  });

  describe("with two versions of a package", () => {
    const version = (number, field, value) =>
      scriptPackage(
        `module Shop record Answer { version: Int ${field} } template Sign { owner: Party ${field} } where signatory [owner]
          nonconsuming choice Ask {} : Answer controller [owner] do { pure Answer { version = ${number} ${value} } }`,
        { name: "shop", version: `${number}.0.0` },
      );
    const dependencies = [version(1, "", ""), version(2, ", note: Optional Text", ", note = None")];
    const old = (name) => `'shop-1.0.0':Shop:${name}`;
    const runShop = (statements) => {
      const text = `module Tests val subject : Script ${old("Answer")} = do script { owner <- allocateParty "Owner";
        let asking = (createAndExerciseCmd (toAny ${old("Sign")} { owner }) (toAny ${old("Ask")} {}) : Commands ${old("Answer")}); ${statements} }`;
      const { result, failure } = outcomeOf(load(text, { name: "tests", dependencies }), "subject");
      return result ?? failure;
    };
    const vetting = (request, number) =>
      `(ask "${request}" [] (struct { packages = [PackageName { name = "shop", version = "${number}.0.0" }] }) : Script ());`;

    test.each([
      ["the highest, and its result comes back at the script's version", "submit owner asking", 2],
      ["the one that it names exactly", "submit owner (exactly asking)", 1],
      ["the preferred one", `submitPreferring "${dependencies[0].id}" owner asking`, 1],
      ["the highest that is vetted", `${vetting("UnvetPackages", 2)} submit owner asking`, 1],
      [
        "one that is vetted again",
        `${vetting("UnvetPackages", 2)} ${vetting("VetPackages", 2)} submit owner asking`,
        2,
      ],
    ])("a command runs %s", (_, statements, number) => {
      expect(runShop(statements)).toEqual({ version: String(number) });
    });

    test("a command cannot run one that is not vetted", () => {
      expect(runShop(`${vetting("UnvetPackages", 1)} submit owner (exactly asking)`)).toBe("shop-1.0.0 is not vetted.");
    });
  });
});

test("SDK 2.8 gets the blob of a disclosure without its template", () => {
  const old = `variant OldRequest = QueryDisclosure { parties: [Party], cid: ContractId Cash, continue: Optional Text -> Free }`;
  const ask = "asScript (Free (cast (QueryDisclosure { parties = [alice], cid = cash, continue = finished })))";
  const { result, run } = runMarket(daml2, "Optional Text", ask, { more: old });
  expect(result).toBe([...run.state.contracts.keys()][0]);
});
