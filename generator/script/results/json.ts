// Script results as `codegen test --json` prints them.
import {
  type ContractTable,
  type Field,
  type FileFinder,
  type LinkedText,
  type NodeView,
  plainText,
  type ScriptSummary,
  type ScriptView,
  type SourcePlace,
} from "./views.js";

export interface JsonOptions {
  readonly show?: "table" | "transactions" | undefined;
  readonly archived?: boolean | undefined;
  readonly fileOf?: FileFinder | undefined;
}

const textOf = (text: LinkedText | undefined): string | undefined => text && plainText(text);

const fieldsJson = (fields: readonly Field[]): object =>
  Object.fromEntries(fields.map(({ name, value }) => [name, plainText(value)]));

const placeJson = (place: SourcePlace | undefined, { fileOf }: JsonOptions): object | undefined =>
  place && { file: fileOf?.(place)?.shown, ...place };

function nodeJson({ action, fields, key, result, place, ...rest }: NodeView, options: JsonOptions): object {
  const content = { action: plainText(action), fields: fieldsJson(fields), key: textOf(key), result: textOf(result) };
  return { ...rest, ...content, location: placeJson(place, options) };
}

function tableJson({ template, columns, parties, rows }: ContractTable, { archived }: JsonOptions): object[] {
  const contracts = rows
    .filter(({ isActive }) => isActive || archived)
    .map(({ id, isActive, cells, disclosures }) => ({
      id,
      isActive,
      fields: Object.fromEntries(columns.map((column, index) => [column, textOf(cells[index])])),
      disclosures: Object.fromEntries(parties.map((party, index) => [party, disclosures[index]])),
    }));
  return contracts.length > 0 ? [{ template, contracts }] : [];
}

export function summaryJson({ name, trace, ...counts }: ScriptSummary, ok: boolean, options: JsonOptions): object {
  return {
    name,
    ok,
    ...counts,
    trace: trace.map(({ message, place }) => ({ message, location: placeJson(place, options) })),
  };
}

/** A failure always comes with the committed transactions. */
export function viewsJson({ failure, tables, steps }: ScriptView, options: JsonOptions): object {
  const nodesJson = (nodes: readonly NodeView[]): object[] => nodes.map((node) => nodeJson(node, options));
  const stepsJson = (): object[] =>
    steps.map(({ place, nodes, ...rest }) => ({
      ...rest,
      location: placeJson(place, options),
      nodes: nodesJson(nodes),
    }));
  return {
    failure: failure && {
      message: failure.message,
      location: placeJson(failure.place, options),
      stack: failure.stack.map((place) => placeJson(place, options)),
      ledgerTime: failure.ledgerTime,
      partialTransaction: nodesJson(failure.partialTransaction),
    },
    tables: options.show === "table" ? tables.flatMap((table) => tableJson(table, options)) : undefined,
    steps: failure || options.show === "transactions" ? stepsJson() : undefined,
  };
}
