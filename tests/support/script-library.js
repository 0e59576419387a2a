// A small daml-script of our own, in the protocols of Daml 2 and of Daml 3. Both give scripts the same functions.
import { assemble } from "../../build/lf-text/index.js";

const standard = `
  module DA.Types
  record Tuple2 a b { _1: a, _2: b }
  record Tuple3 a b c { _1: a, _2: b, _3: c }
  variant Either a b = Left a | Right b
  module DA.NonEmpty.Types
  record NonEmpty a { hd: a, tl: [a] }
  module DA.Internal.Any
  record TemplateTypeRep { getTemplateTypeRep: TypeRep }
  record AnyTemplate { getAnyTemplate: Any }
  record AnyChoice { getAnyChoice: Any, getAnyChoiceTemplateTypeRep: TemplateTypeRep }
  record AnyContractKey { getAnyContractKey: Any, getAnyContractKeyTemplateTypeRep: TemplateTypeRep }
  module DA.Stack.Types
  record SrcLoc { srcLocPackage: Text, srcLocModule: Text, srcLocStartLine: Int, srcLocStartCol: Int }
  module DA.Exception.AssertionFailed
  exception AssertionFailed { message: Text } message this.message`;

const failureStatus = `
  module DA.Internal.Fail.Types
  record FailureStatus { errorId: Text, category: FailureCategory, message: Text, meta: TextMap Text }`;

/** Each dialect defines `Request`, `ask`, `coerce` and the commands. An `Opaque` stands for a value of any type. */
const shared = `
  record Opaque {}
  variant Free = Pure (Tuple2 Opaque ()) | Free Request
  record Script a { runScript: () -> Free, dummy: () }
  record Disclosure { templateId: TemplateTypeRep, contractId: ContractId (), blob: Text }
  record AnyContractId { templateId: TemplateTypeRep, contractId: ContractId () }
  record Created { contractId: AnyContractId, argument: AnyTemplate }
  record Exercised { contractId: AnyContractId, choice: Text, argument: AnyChoice, childEvents: [TreeEvent] }
  variant TreeEvent = CreatedEvent Created | ExercisedEvent Exercised
  record TransactionTree { rootEvents: [TreeEvent] }
  record UserId { unpack: Text }
  record User { userId: UserId, primaryParty: Optional Party }
  variant UserRight = ParticipantAdmin | CanActAs Party | CanReadAs Party
  record RelTime { microseconds: Int }

  val calledAt : Text -> Text -> Int -> Int -> Calls = \\name srcLocModule srcLocStartLine srcLocStartCol ->
    [Tuple2 { _1 = name, _2 = SrcLoc { srcLocPackage = "main", srcLocModule, srcLocStartLine, srcLocStartCol } }]
  val finished : a -> Free = \\result -> Pure (Tuple2 { _1 = coerce result, _2 = () })
  val asScript : Free -> Script a = \\free -> Script { runScript = \\_ -> free, dummy = () }
  val start : Script a -> Free = \\action -> action.runScript ()
  val done : a -> Script a = \\result -> asScript (finished result)
  val script : Script a -> (a -> Script b) -> Script b = \\action next ->
    Script { runScript = \\_ -> chain (start action) (\\result -> start (next (coerce result))), dummy = () }
  val mapList : (a -> b) -> [a] -> [b] = \\f -> FOLDR (\\item rest -> f item :: rest) []
  val mapOptional : (a -> b) -> Optional a -> Optional b = \\f optional ->
    case optional of { None -> None | Some x -> Some (f x) }
  val nonEmpty : [a] -> NonEmpty a = \\items -> case items of { hd :: tl -> NonEmpty { hd, tl } | _ -> ERROR "empty" }
  val rep : TypeRep -> TemplateTypeRep = \\getTemplateTypeRep -> TemplateTypeRep { getTemplateTypeRep }
  val anyChoice : Any -> AnyChoice = \\getAnyChoice ->
    AnyChoice { getAnyChoice, getAnyChoiceTemplateTypeRep = rep (typeRep @()) }
  val anyKey : TypeRep -> Any -> AnyContractKey = \\subject getAnyContractKey ->
    AnyContractKey { getAnyContractKey, getAnyContractKeyTemplateTypeRep = rep subject }

  val throwScript : AnyException -> Script a = \\exc -> ask "Throw" [] (struct { exc })
  val check : Text -> Bool -> Script () = \\reason holds ->
    if holds then done () else throwScript (toAnyException (AssertionFailed { message = reason }))
  val abort : Text -> Script a = \\message -> Script { runScript = \\_ -> ERROR message, dummy = () }
  val now : Script Time = ask "GetTime" [] (struct { dummy = () })
  val setTime : Time -> Script () = \\time -> ask "SetTime" [] (struct { time })
  val sleep : Int -> Script () = \\microseconds -> ask "Sleep" [] (struct { duration = RelTime { microseconds } })
  val listKnownParties : Script [PartyDetails] = ask "ListKnownParties" [] (struct { dummy = () })
  val allocateParty : Text -> Script Party = \\name -> allocate name ""
  val allocatePartyByHint : Text -> Script Party = allocate ""
  val submit : Calls -> Party -> Commands a -> Script a = \\calls party -> submitWith calls [party] [] []
  val queryInterface : TypeRep -> Party -> Script [Tuple2 (ContractId i) (Optional v)] = \\subject party ->
    ask "QueryInterface" [] (struct { parties = [party], interfaceId = rep subject })
  val queryInterfaceContractId : TypeRep -> Party -> ContractId i -> Script (Optional v) = \\subject party cid ->
    ask "QueryInterfaceContractId" [] (struct { parties = [party], interfaceId = rep subject, cid })
  val queryContractKey : TypeRep -> Party -> Any -> Script (Optional (Tuple2 (ContractId t) AnyTemplate)) = \\subject party k ->
    ask "QueryContractKey" [] (struct { parties = [party], tplId = rep subject, key = anyKey subject k })
  val query : TypeRep -> Party -> Script [Tuple2 (ContractId t) AnyTemplate] = \\subject party ->
    ask queryRequest [] (struct { parties = [party], tplId = rep subject })
  val createUser : Text -> Party -> [UserRight] -> Script (Optional ()) = \\unpack party rights ->
    ask "CreateUser" [] (struct { user = User { userId = UserId { unpack }, primaryParty = Some party }, rights })
  val askOfUser : Text -> Text -> [UserRight] -> Script (Optional a) = \\request unpack rights ->
    ask request [] (struct { userId = UserId { unpack }, rights })`;

const daml3 = `
  module Daml.Script.Internal.LowLevel
  type Calls = [Tuple2 Text SrcLoc]
  record Question { commandName: Text, commandVersion: Int, payload: Opaque, locations: Calls, continue: Opaque -> Free }
  record Request { unpack: Question }
  record PartyDetails { party: Party, isLocal: Bool }
  record PackageId { unpack: Text }
  record PackageName { name: Text, version: Text }
  record UserNotFound { userId: UserId }
  record Secp256k1KeyPair { privateKey: Text, publicKey: Text }
  variant Command
    = Create { argC: AnyTemplate }
    | Exercise { tplId: TemplateTypeRep, cId: ContractId (), argE: AnyChoice }
    | ExerciseByKey { tplId: TemplateTypeRep, keyE: AnyContractKey, argE: AnyChoice }
    | CreateAndExercise { tplArgCE: AnyTemplate, choiceArgCE: AnyChoice }
  record CommandWithMeta { command: Command, explicitPackageId: Bool }
  variant CommandResult = CreateResult (ContractId ()) | ExerciseResult Opaque
  record Commands a { commands: [CommandWithMeta], read: [CommandResult] -> Tuple2 a [CommandResult] }
  enum ErrorBehaviour = MustSucceed | MustFail | Try
  variant ContractNotFoundAdditionalInfo
    = NotFound
    | NotActive { additionalInfoCid: AnyContractId }
    | NotEffective { additionalInfoCid: AnyContractId, effectiveAt: Text }
    | NotVisible { additionalInfoCid: AnyContractId, actAs: [Party], readAs: [Party], observers: [Party] }
  variant SubmitError
    = ContractNotFound { unknownContractIds: NonEmpty Text, additionalDebuggingInfo: Optional ContractNotFoundAdditionalInfo }
    | ContractKeyNotFound { contractKey: AnyContractKey }
    | AuthorizationError { authorizationErrorMessage: Text }
    | WronglyTypedContract { contractId: AnyContractId, expectedTemplateId: TemplateTypeRep, actualTemplateId: TemplateTypeRep }
    | FailureStatusError { failureStatus: FailureStatus }
    | UnknownError { unknownErrorMessage: Text }
  ${shared}

  val dangerousCast : a -> b = ERROR "the runner must replace this"
  val coerce : a -> b = \\x -> dangerousCast x
  val askAt : Int -> Text -> Calls -> p -> Script a = \\commandVersion commandName locations payload ->
    asScript (Free (Request { unpack = Question { commandName, commandVersion, payload = coerce payload, locations, continue = finished } }))
  val ask : Text -> Calls -> p -> Script a = askAt 1
  val chain : Free -> (Opaque -> Free) -> Free = \\free next -> case free of {
    Pure result -> next result._1
    | Free request -> Free (Request { unpack = request.unpack with { continue = \\answer -> chain (request.unpack.continue answer) next } }) }

  val queryRequest : Text = "QueryACS"
  val allocate : Text -> Text -> Script Party = \\requestedName idHint -> askAt 2 "AllocateParty" [] (struct { requestedName, idHint })
  val queryDisclosure : TypeRep -> Party -> ContractId t -> Script (Optional Disclosure) = \\subject party cid -> do script {
    found <- ask "QueryContractId" [] (struct { parties = [party], tplId = rep subject, cid });
    done (mapOptional (\\(it: Tuple3 AnyTemplate TemplateTypeRep Text) -> Disclosure { templateId = it._2, contractId = coerce cid, blob = it._3 }) found) }
  val catchScript : (() -> Script a) -> (AnyException -> Optional (Script a)) -> Script a = \\act handle -> do script {
    outcome <- (ask "Catch" [] (struct { act }) : Script (Either AnyException a));
    case outcome of { Right result -> done result | Left e -> case handle e of { Some rest -> rest | None -> throwScript e } } }

  val next : [CommandResult] -> Tuple2 a [CommandResult] = \\results -> case results of {
    first :: _2 -> Tuple2 { _1 = case first of { CreateResult id -> coerce id | ExerciseResult result -> coerce result }, _2 }
    | _ -> ERROR "too few results" }
  val one : Command -> Commands a = \\command -> Commands { commands = [CommandWithMeta { command, explicitPackageId = False }], read = next }
  val exactly : Commands a -> Commands a = \\given ->
    given with { commands = mapList (\\(each: CommandWithMeta) -> each with { explicitPackageId = True }) given.commands }
  val createCmd : Any -> Commands (ContractId t) = \\getAnyTemplate -> one (Create { argC = AnyTemplate { getAnyTemplate } })
  val exerciseCmd : TypeRep -> ContractId t -> Any -> Commands r = \\subject cid argument ->
    one (Exercise { tplId = rep subject, cId = coerce cid, argE = anyChoice argument })
  val exerciseByKeyCmd : TypeRep -> Any -> Any -> Commands r = \\subject k argument ->
    one (ExerciseByKey { tplId = rep subject, keyE = anyKey subject k, argE = anyChoice argument })
  val createAndExerciseCmd : Any -> Any -> Commands r = \\getAnyTemplate argument ->
    (one (CreateAndExercise { tplArgCE = AnyTemplate { getAnyTemplate }, choiceArgCE = anyChoice argument }) : Commands r)
      with { read = \\results -> next (next results : Tuple2 Opaque [CommandResult])._2 }
  val both : Commands a -> Commands b -> Commands (Tuple2 a b) = \\left right -> Commands {
    commands = FOLDR (\\each rest -> each :: rest) right.commands left.commands,
    read = \\results -> let first = left.read results; second = right.read first._2 in
      Tuple2 { _1 = Tuple2 { _1 = first._1, _2 = second._1 }, _2 = second._2 } }

  val attempt : ErrorBehaviour -> Optional [PackageId] -> Calls -> [Party] -> [Party] -> [Disclosure] -> Commands a
      -> Script (Either SubmitError (Tuple2 a TransactionTree)) =
    \\sErrorBehaviour sPackagePreference calls actAs sReadAs sDisclosures given -> do script {
      let sLocation = case calls of { call :: _ -> Some call | _ -> None };
      let submission = struct { sActAs = nonEmpty actAs, sReadAs, sDisclosures, sPackagePreference, sErrorBehaviour, sCommands = given.commands, sLocation };
      answers <- (ask "Submit" calls (struct { submissions = [submission] }) : Script [Either SubmitError (Tuple2 [CommandResult] TransactionTree)]);
      done (case (nonEmpty answers).hd of {
        Left error -> Left error | Right answer -> Right (Tuple2 { _1 = (given.read answer._1)._1, _2 = answer._2 }) }) }
  val succeeded : Script (Either SubmitError (Tuple2 a TransactionTree)) -> (Tuple2 a TransactionTree -> b) -> Script b = \\action part ->
    script action (\\outcome -> case outcome of { Right answer -> done (part answer) | Left _ -> ERROR "it failed" })
  val submitWith : Calls -> [Party] -> [Party] -> [Disclosure] -> Commands a -> Script a = \\calls actAs readAs disclosures given ->
    succeeded (attempt MustSucceed None calls actAs readAs disclosures given) (\\answer -> answer._1)
  val submitPreferring : Calls -> Text -> Party -> Commands a -> Script a = \\calls unpack party given ->
    succeeded (attempt MustSucceed (Some [PackageId { unpack }]) calls [party] [] [] given) (\\answer -> answer._1)
  val submitTree : Calls -> Party -> Commands a -> Script TransactionTree = \\calls party given ->
    succeeded (attempt MustSucceed None calls [party] [] [] given) (\\answer -> answer._2)
  val submitMustFail : Calls -> Party -> Commands a -> Script () = \\calls party given ->
    script (attempt MustFail None calls [party] [] [] given) (\\_ -> done ())
  val submitForError : Calls -> Party -> Commands a -> Script SubmitError = \\calls party given ->
    script (attempt Try None calls [party] [] [] given) (\\outcome -> case outcome of { Left error -> done error | Right _ -> ERROR "it succeeded" })`;

/** The constructors of Daml 2's requests, and the fields of each payload besides `locations` and `continue`. */
const daml2Requests = {
  Submit: "actAs readAs disclosures commands",
  SubmitMustFail: "actAs readAs commands",
  SubmitTree: "actAs readAs commands",
  Query: "parties tplId",
  QueryDisclosure: "parties tplId cid",
  QueryContractKey: "parties tplId key",
  QueryInterface: "parties interfaceId",
  QueryInterfaceContractId: "parties interfaceId cid",
  AllocParty: "displayName idHint",
  ListKnownParties: "dummy",
  GetTime: "dummy",
  SetTime: "time",
  Sleep: "duration",
  Catch: "act handle",
  Throw: "exc",
  ValidateUserId: "name",
  CreateUser: "user rights",
  ListAllUsers: "dummy",
  ...Object.fromEntries(
    ["GetUser", "DeleteUser", "ListUserRights", "GrantUserRights", "RevokeUserRights"].map((name) => [
      name,
      "userId rights",
    ]),
  ),
  Teleport: "dummy",
};

const eachRequest = (write, separator) =>
  Object.entries(daml2Requests)
    .map(([name, fields]) => write(name, fields.split(" ")))
    .join(separator);
const declared = (fields) => fields.map((field) => `${field}: Opaque`).join(", ");

// As in the real library, a `Submit` has no continuation: its commands give the rest of the script.
const daml2 = `
  module Daml.Script
  type Calls = [Tuple2 Text SrcLoc]
  variant Request = ${eachRequest((name, fields) => `${name} { ${declared(fields)}, locations: Calls${name === "Submit" ? "" : ", continue: Opaque -> Free"} }`, " | ")}
  record PartyDetails { party: Party, displayName: Optional Text, isLocal: Bool }
  variant Command
    = Create { argC: AnyTemplate, continueC: Opaque -> Opaque }
    | Exercise { tplId: TemplateTypeRep, cId: ContractId (), argE: AnyChoice, continueE: Opaque -> Opaque }
    | ExerciseByKey { tplId: TemplateTypeRep, keyE: AnyContractKey, argE: AnyChoice, continueE: Opaque -> Opaque }
    | CreateAndExercise { tplArgCE: AnyTemplate, choiceArgCE: AnyChoice, continueE: Opaque -> Opaque }
  variant Ap = PureA Opaque | Ap ((Command -> Ap -> Opaque) -> Opaque)
  record Commands a { unpack: Ap }
  ${shared}

  val fromLedgerValue : a -> b = ERROR "the runner must replace this"
  val coerce : a -> b = \\x -> fromLedgerValue x
  val ask : Text -> Calls -> p -> Script a = \\request locations payload -> asScript (Free (
    ${eachRequest(
      (name, fields) => `if request == "${name}" then
        let given = (coerce payload : struct { ${declared(fields)} }) in
        ${name} { ${fields.map((field) => `${field} = given.${field}`).join(", ")}, locations${name === "Submit" ? "" : ", continue = finished"} } else`,
      "\n",
    )} ERROR request))
  val chain : Free -> (Opaque -> Free) -> Free = \\free next -> case free of {
    Pure result -> next result._1
    | Free request -> Free (case request of { ${eachRequest(
      (name) =>
        name === "Submit"
          ? "Submit it -> Submit (it with { commands = coerce (mapCommands (\\rest -> chain rest next) (coerce it.commands)) })"
          : `${name} it -> ${name} (it with { continue = \\answer -> chain (it.continue answer) next })`,
      " | ",
    )} }) }

  val queryRequest : Text = "Query"
  val allocate : Text -> Text -> Script Party = \\displayName idHint -> ask "AllocParty" [] (struct { displayName, idHint })
  val queryDisclosure : TypeRep -> Party -> ContractId t -> Script (Optional Disclosure) = \\subject party cid -> do script {
    found <- ask "QueryDisclosure" [] (struct { parties = [party], tplId = rep subject, cid });
    done (mapOptional (\\(it: Tuple2 TemplateTypeRep Text) -> Disclosure { templateId = it._1, contractId = coerce cid, blob = it._2 }) found) }
  val catchScript : (() -> Script a) -> (AnyException -> Optional (Script a)) -> Script a = \\act handle ->
    script (ask "Catch" [] (struct { act = \\(_: ()) -> start (script (act ()) (\\result -> done (done result))), handle })) (\\rest -> rest)

  val mapAp : (a -> b) -> Ap -> Ap = \\f ap -> case ap of {
    PureA x -> PureA (coerce (f (coerce x)))
    | Ap open -> Ap (\\use -> open (\\command rest -> use command (mapAp (\\g (x: Opaque) -> f (g x)) rest))) }
  val applyAp : Ap -> Ap -> Ap = \\functions values -> case functions of {
    PureA f -> mapAp (coerce f : Opaque -> Opaque) values
    | Ap open -> Ap (\\use -> open (\\command rest -> use command (applyAp (mapAp (\\(g: Opaque -> Opaque -> Opaque) x y -> g y x) rest) values))) }
  val mapCommands : (a -> b) -> Commands a -> Commands b = \\f given -> Commands { unpack = mapAp f given.unpack }
  val same : Opaque -> Opaque = \\x -> x
  val one : Command -> Commands a = \\command -> Commands { unpack = Ap (\\use -> use command (PureA (coerce same))) }
  val createCmd : Any -> Commands (ContractId t) = \\getAnyTemplate -> one (Create { argC = AnyTemplate { getAnyTemplate }, continueC = same })
  val exerciseCmd : TypeRep -> ContractId t -> Any -> Commands r = \\subject cid argument ->
    one (Exercise { tplId = rep subject, cId = coerce cid, argE = anyChoice argument, continueE = same })
  val exerciseByKeyCmd : TypeRep -> Any -> Any -> Commands r = \\subject k argument ->
    one (ExerciseByKey { tplId = rep subject, keyE = anyKey subject k, argE = anyChoice argument, continueE = same })
  val createAndExerciseCmd : Any -> Any -> Commands r = \\getAnyTemplate argument ->
    one (CreateAndExercise { tplArgCE = AnyTemplate { getAnyTemplate }, choiceArgCE = anyChoice argument, continueE = same })
  val both : Commands a -> Commands b -> Commands (Tuple2 a b) = \\left right ->
    Commands { unpack = applyAp (mapAp (\\(_1: a) (_2: b) -> Tuple2 { _1, _2 }) left.unpack) right.unpack }

  val submitWith : Calls -> [Party] -> [Party] -> [Disclosure] -> Commands a -> Script a = \\calls actAs readAs disclosures given ->
    ask "Submit" calls (struct { actAs = nonEmpty actAs, readAs, disclosures, commands = mapCommands finished given })
  val submitTree : Calls -> Party -> Commands a -> Script TransactionTree = \\calls party commands ->
    ask "SubmitTree" calls (struct { actAs = nonEmpty [party], readAs = ([] : [Party]), commands })
  val submitMustFail : Calls -> Party -> Commands a -> Script () = \\calls party commands ->
    ask "SubmitMustFail" calls (struct { actAs = nonEmpty [party], readAs = ([] : [Party]), commands })`;

const libraries = new Map();

/** The library of Daml 2 for Daml-LF 1, and that of Daml 3 for Daml-LF 2. */
export function scriptLibrary(lf) {
  if (!libraries.has(lf)) {
    const isOld = lf.startsWith("1");
    const prim = assemble(standard + (isOld ? "" : failureStatus), { name: "daml-prim", version: "0.0.0", lf });
    libraries.set(lf, assemble(isOld ? daml2 : daml3, { name: "daml-script", lf, dependencies: [prim] }));
  }
  return libraries.get(lf);
}
