// The forms that Canton demands of the ids in a request.
import { invalidArgument, invalidField, missingField, type Rejection } from "./rejection.js";

const quoted = JSON.stringify;

const notInLedgerString = /[^\w.:#/ -]/;

function faultOf(text: string, forbidden: RegExp, longest: number, kind = ""): string | undefined {
  const [character] = forbidden.exec(text) ?? [];
  if (character) return `non expected character ${quoted(character)} in ${kind}${quoted(text)}`;
  return text.length > longest ? `it is too long (max: ${longest})` : undefined;
}

function checkText(field: string, text: string | undefined, forbidden: RegExp, longest: number): void {
  if (!text) throw missingField(field);
  const fault = faultOf(text, forbidden, longest);
  if (fault) throw invalidField(field, fault);
}

/** The id of a command or a submission. */
export const checkLedgerString = (field: string, text: string | undefined): void =>
  checkText(field, text, notInLedgerString, 255);

export function checkWorkflowId(text: string): void {
  const fault = faultOf(text, notInLedgerString, 255);
  if (fault) throw invalidArgument(fault);
}

const userIdForm = /^[\w@^$.!`#+'~|:()-]{1,128}$/;

export function checkUserId(text: string, field = "user_id"): void {
  if (!text) throw missingField(field);
  if (!userIdForm.test(text)) throw invalidField(field, `User ID ${quoted(text)} does not match regex ${userIdForm}`);
}

export function checkParty(party: string): void {
  const fault = party ? faultOf(party, /[^\w: -]/, 255, "Daml-LF Party ") : "a party is empty";
  if (fault) throw invalidArgument(fault);
}

export function checkContractId(contractId: string): void {
  if (!contractId) throw missingField("contract_id");
  if (!/^(00([\da-f]{2}){32,126}|01([\da-f]{2}){12,45})$/.test(contractId))
    throw invalidField("contract_id", `cannot parse ContractId ${quoted(contractId)}`);
}

export function checkSynchronizerId(field: string, id: string): void {
  if (!/^[\w -]+(:[\w -]+)*::[\w -]+$/.test(id)) throw invalidField(field, `Invalid unique identifier ${quoted(id)}`);
}

export const packageIdInFilter = (id: string): Rejection =>
  invalidField("packageId", `Received an identifier with package ID ${id.split(":")[0]}, but expected a package name.`);
