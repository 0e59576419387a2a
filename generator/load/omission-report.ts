// Tells what a project lacks, and what is left out for it.
import { relative } from "node:path";
import { type Diagnostic, error, listSome, warning } from "../diagnostics/diagnostics.js";
import type { LoweredPackage } from "../frontend/daml/lower-package.js";
import type { Omission } from "../frontend/daml/omissions.js";
import type { Settings } from "../project/settings.js";
import { isMissing } from "./edge.js";
import type { ProjectNode } from "./graph.js";

type Tolerance = Pick<Settings, "allowMissing" | "judgesModel">;

const waysOut = [
  "Download or build the dependencies: the repository may have a script or a submodule for this.",
  "Or pass their DARs or projects as further inputs.",
];

const distinct = (items: readonly string[]): string[] => [...new Set(items)];

const parentOf = (module: string): string => module.slice(0, module.lastIndexOf(".") + 1);

function effectOf(omissions: readonly Omission[]): string {
  const namesOf = (isTarget: boolean): string =>
    distinct(omissions.filter(({ kind }) => (kind === "target") === isTarget).map(({ name }) => name)).join(", ");
  const [leftOut, targets] = [namesOf(false), namesOf(true)];
  const effects = [leftOut && `left out: ${leftOut}`, targets && `contract ids of ${targets} have no type`];
  return effects.filter(Boolean).join("; ") || "no type is left out";
}

/** Whether a module is more likely a file that the project lacks than a part of a missing dependency. */
function looksOwn(module: string, { modules }: LoweredPackage, missing: readonly string[]): boolean {
  const parent = parentOf(module);
  const lastPart = module.slice(parent.length).toLowerCase();
  const isNamedByEntry = missing.some((entry) => entry.toLowerCase().replace(/[-_]/g, "").includes(lastPart));
  return parent !== "" && !isNamedByEntry && modules.some(({ name }) => parentOf(name) === parent);
}

/** The one diagnostic for all that missing dependencies cost a project. */
function missingReport(
  { project, edges }: ProjectNode,
  lowered: LoweredPackage,
  ownMissing: readonly string[],
  omissions: readonly Omission[],
  { allowMissing, judgesModel }: Tolerance,
): Diagnostic {
  const absences = omissions.map(({ problem }) => problem.absence!);
  const missing = distinct([...ownMissing, ...absences.flatMap(({ dependencies }) => dependencies)]);
  const modules = distinct(absences.map(({ module }) => module));
  const own = modules.filter((module) => looksOwn(module, lowered, missing));
  const causes = [
    ...own.map((module) => `module ${module} is neither in the source nor in a dependency at hand`),
    `cannot find ${missing.join(", ")}`,
  ];
  const at = edges.find(isMissing)?.entry.at ?? { file: project.file };
  const hints = [
    ...own.map((module) => `${module} is named like the project's own modules. If a script writes it, run that.`),
    ...distinct(edges.flatMap(({ remarks }) => remarks ?? [])),
    ...waysOut,
  ];

  const needed = omissions.filter(({ kind }) => kind === "contract" || (judgesModel && kind === "target"));
  const names = needed.map(({ kind, name }) => (kind === "target" ? `contract ids of ${name}` : name));
  if (allowMissing || needed.length === 0)
    return warning("MISSING_DEPENDENCY", [...causes, effectOf(omissions)].join("; "), at, hints.join("\n"));
  const [{ problem }] = needed;
  const { file = "", line } = problem.diagnostic;
  const lines = [
    `These cannot be ${judgesModel ? "compared" : "generated"}: ${listSome(distinct(names))}.`,
    `They need types such as ${problem.absence!.type}, at ${relative(project.folder, file)}:${line}.`,
    `Modules that are not at hand: ${listSome(modules)}.`,
    ...hints,
    ...(judgesModel ? [] : ["Or pass --allow-missing to generate all the rest."]),
  ];
  return error("MISSING_DEPENDENCY", causes.join("; "), at, lines.join("\n"));
}

/** `missing` describes the project's own missing dependencies. */
export function reportOmissions(
  node: ProjectNode,
  lowered: LoweredPackage,
  missing: readonly string[],
  tolerance: Tolerance,
): Diagnostic[] {
  const forWantOfDependency: Omission[] = [];
  const byCause = new Map<unknown, Omission[]>();
  for (const omission of lowered.omissions) {
    const { tolerable, absence, diagnostic } = omission.problem;
    const cause = absence?.module ?? diagnostic;
    // Any other has been reported where it stands.
    const isUnreported = omission.kind === "target" || (tolerable && (absence || omission.kind === "type"));
    if (absence?.dependencies.length) forWantOfDependency.push(omission);
    else if (isUnreported) byCause.set(cause, [...(byCause.get(cause) ?? []), omission]);
  }

  const others = [...byCause.values()].map((omissions): Diagnostic => {
    const { diagnostic } = omissions[0].problem;
    if (tolerance.judgesModel && omissions.some(({ kind }) => kind === "target")) return diagnostic;
    return { ...diagnostic, severity: "warning", message: `${diagnostic.message}; ${effectOf(omissions)}` };
  });
  // The error that kept a dependency away says all that there is to say.
  const hasFailed = node.edges.some((edge) => edge.hasFailed);
  if (hasFailed || missing.length + forWantOfDependency.length === 0) return others;
  return [missingReport(node, lowered, missing, forWantOfDependency, tolerance), ...others];
}
