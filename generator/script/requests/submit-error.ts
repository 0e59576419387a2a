// A refusal as the `SubmitError` that `trySubmit` gives. Each SDK has other constructors and fields.
import { DamlError, type Reason as DamlReason, type Stakeholders } from "../../engine/errors.js";
import { templateOf } from "../../engine/ledger/contracts.js";
import { valueOf } from "../../engine/ledger/ledger-value.js";
import type { Template } from "../../engine/packages/definitions.js";
import { listOf, optionalOf } from "../../engine/values/build.js";
import { maxNesting } from "../../engine/values/serializable.js";
import { nil, none, Party, Some, type Value } from "../../engine/values/values.js";
import { timeText } from "../../runtime/memory/clock.js";
import { type Reason, Refusal } from "../../runtime/memory/refusals.js";
import type { Rejection } from "../../runtime/memory/rejection.js";
import type { Fields, Library } from "../library.js";
import type { Session } from "../session.js";
import { raisedBy, statusValue } from "./exceptions.js";
import type { Asked } from "./submission.js";

const parties = (ids: readonly string[]): Value => listOf(ids.map((id) => new Party(id)));

const submitError = (library: Library, name: string, fields?: Fields): Value | undefined =>
  library.constructorOf("SubmitError", name, fields);

const absences = {
  unknown: "NotFound",
  archived: "NotActive",
  consumed: "NotActive",
  hidden: "NotVisible",
  future: "NotEffective",
};

function ofLedger(reason: Reason, message: string, { actAs, readAs }: Asked, library: Library): Value | undefined {
  switch (reason.kind) {
    case "authorization":
      return submitError(library, "AuthorizationError", { authorizationErrorMessage: message });
    case "contract": {
      const { absence, contractId, contract } = reason;
      const facts = contract && {
        additionalInfoCid: library.anyContractId(templateOf(contract), contractId),
        effectiveAt: timeText(contract.createdAt),
        actAs: parties(actAs),
        readAs: parties(readAs),
        observers: parties(contract.stakeholders),
      };
      return submitError(library, "ContractNotFound", {
        unknownContractIds: library.record("NonEmpty", { hd: contractId, tl: nil }),
        additionalDebuggingInfo: optionalOf(
          library.constructorOf("ContractNotFoundAdditionalInfo", absences[absence], facts),
        ),
      });
    }
    case "keyNotFound":
    case "keyHidden":
    case "duplicateKey": {
      const key = library.anyContractKey(reason.template as Template, valueOf(reason.key.value));
      return reason.kind === "duplicateKey"
        ? submitError(library, "DuplicateContractKey", { duplicateContractKey: new Some(key) })
        : submitError(library, "ContractKeyNotFound", { contractKey: key });
    }
    case "effectfulRollback":
      return submitError(library, "EffectfulRollbackError", { effectfulRollbackErrorMsg: message });
    case "unknownParties":
      return undefined;
  }
}

function upgradeError(
  reason: Extract<DamlReason, { kind: "upgradeValidation" | "upgradeTranslation" }>,
  library: Library,
): Value | undefined {
  const { contractId, actual, expected } = reason;
  const coid = contractId === undefined ? undefined : library.anyContractId(actual, contractId);
  const templates = { srcTemplateId: library.typeRep(actual), dstTemplateId: library.typeRep(expected) };
  if (reason.kind === "upgradeTranslation") {
    const createArg = library.anyTemplate(actual, reason.payload);
    return library.constructorOf("UpgradeErrorType", "TranslationFailed", {
      ...templates,
      mCoid: optionalOf(coid),
      createArg,
    });
  }
  const keyOf = ({ key, maintainers = [] }: Stakeholders, template: Template): Value =>
    key === undefined ? none : new Some(library.tuple(library.anyContractKey(template, key), parties(maintainers)));
  const { original, recomputed } = reason;
  return library.constructorOf("UpgradeErrorType", "ValidationFailed", {
    ...templates,
    coid: coid!,
    srcPackageName: actual.packageName,
    dstPackageName: expected.packageName,
    originalSignatories: parties(original.signatories),
    originalObservers: parties(original.observers),
    originalNonSignatoryStakeholders: parties(original.observers),
    originalKeyOpt: keyOf(original, actual),
    recomputedSignatories: parties(recomputed.signatories),
    recomputedObservers: parties(recomputed.observers),
    recomputedNonSignatoryStakeholders: parties(recomputed.observers),
    recomputedKeyOpt: keyOf(recomputed, expected),
    signatories: parties(recomputed.signatories),
    observers: parties(recomputed.observers),
    keyOpt: keyOf(recomputed, expected),
  });
}

const malformations = { BYTE_ENCODING: "MalformedByteEncoding", KEY: "MalformedKey", SIGNATURE: "MalformedSignature" };

function ofDaml(error: DamlError, library: Library): Value | undefined {
  const { reason, summary } = error;
  const about = (): Fields =>
    "actual" in reason && reason.contractId !== undefined
      ? {
          contractId: library.anyContractId(reason.actual, reason.contractId),
          templateId: library.typeRep(reason.actual),
        }
      : {};
  switch (reason.kind) {
    case "exception":
    case "status":
      // Since there are failure statuses, an exception that leaves a submission becomes one.
      if (library.hasConstructor("SubmitError", "FailureStatusError"))
        return submitError(library, "FailureStatusError", {
          failureStatus: statusValue(library, raisedBy(error)!.status),
        });
      return reason.kind === "exception"
        ? submitError(library, "UnhandledException", { exc: new Some(reason.exception) })
        : undefined;
    case "userError":
      return submitError(library, "UserError", { userErrorMessage: reason.message });
    case "precondition":
      return submitError(library, "TemplatePreconditionViolated");
    case "wronglyTyped":
      return submitError(library, "WronglyTypedContract", {
        ...about(),
        expectedTemplateId: library.typeRep(reason.expected),
        actualTemplateId: library.typeRep(reason.actual),
      });
    case "notImplemented":
      return submitError(library, "ContractDoesNotImplementInterface", {
        ...about(),
        interfaceId: library.typeRep(reason.expected),
      });
    case "notImplementedRequiring":
      return submitError(library, "ContractDoesNotImplementRequiringInterface", {
        ...about(),
        requiredInterfaceId: library.typeRep(reason.required),
        requiringInterfaceId: library.typeRep(reason.expected),
      });
    case "emptyMaintainers":
      return reason.payload === undefined
        ? submitError(library, "FetchEmptyContractKeyMaintainers", {
            failedTemplateKey: library.anyContractKey(reason.template, reason.key),
          })
        : submitError(library, "CreateEmptyContractKeyMaintainers", {
            invalidTemplate: library.anyTemplate(reason.template, reason.payload),
          });
    case "contractIdInKey":
      return submitError(library, "ContractIdInContractKey");
    case "nonComparable":
      return submitError(library, "NonComparableValues");
    case "nesting":
      return submitError(library, "ValueNesting", { limit: BigInt(maxNesting) });
    case "unresolvedPackage":
      return submitError(library, "UnresolvedPackageName", { packageName: reason.packageName });
    case "upgradeValidation":
    case "upgradeTranslation": {
      const errorType = upgradeError(reason, library);
      return errorType && submitError(library, "UpgradeError", { errorType, errorMessage: summary });
    }
    case "viewMismatch": {
      const errorType = library.constructorOf("UpgradeErrorType", "ViewMismatch", {
        coid: library.anyContractId(reason.actual, reason.contractId),
        // The library spells it so.
        iterfaceId: library.typeRep(reason.interface),
        srcTemplateId: library.typeRep(reason.actual),
        dstTemplateId: library.typeRep(reason.expected),
      });
      return errorType && submitError(library, "UpgradeError", { errorType, errorMessage: summary });
    }
    case "crypto": {
      const fields = { value: reason.value, keyValue: reason.value, signatureValue: reason.value };
      const cryptoErrorType = library.constructorOf("CryptoErrorType", malformations[reason.malformed], fields);
      return cryptoErrorType && submitError(library, "CryptoError", { cryptoErrorType, cryptoErrorMessage: summary });
    }
    case "guard": {
      const devErrorType = library.constructorOf("DevErrorType", "ChoiceGuardFailed");
      return devErrorType && submitError(library, "DevError", { devErrorType, devErrorMessage: summary });
    }
    case "malformedText":
    case "disallowedExercise":
      return undefined;
  }
}

/** What the script's library has no constructor for is an `UnknownError`, as in Daml's own runner. */
export function submitErrorValue(refusal: Rejection, asked: Asked, { library }: Session): Value {
  const known =
    refusal instanceof Refusal
      ? ofLedger(refusal.reason, refusal.message, asked, library)
      : refusal instanceof DamlError
        ? ofDaml(refusal, library)
        : undefined;
  return (
    known ??
    library.variant(
      "SubmitError",
      "UnknownError",
      library.record("SubmitError.UnknownError", { unknownErrorMessage: refusal.message }),
    )
  );
}
