// Reports the dependencies that a project lacks, and what is left out because of them.
import { relative } from "node:path";
import { type Diagnostic, error, listSome, warning } from "../diagnostics/diagnostics.js";
import type { LoweredPackage } from "../frontend/daml/lower-package.js";
import type { Omission } from "../frontend/daml/omissions.js";
import type { Settings } from "../project/settings.js";
import { isMissing } from "./edge.js";
import type { ProjectNode } from "./graph.js";

type Tolerance = Pick<Settings, "allowMissing" | "judgesModel">;

export interface Lacking {
  /** Describes each dependency of the project itself that is missing. */
  readonly missing: readonly string[];
  /** The project's .daml files that are broken links. What they declare is unknown. */
  readonly absentFiles: readonly string[];
}

const remedies = [
  "Download or build the dependencies: the repository may have a script or a submodule for this.",
  "Or pass their DARs or projects as further inputs.",
];

const distinct = (items: readonly string[]): string[] => [...new Set(items)];

const contentOf = (file: string): string => `all that ${file} declares`;

const parentOf = (module: string): string => module.slice(0, module.lastIndexOf(".") + 1);

function effectOf(omissions: readonly Omission[], absentFiles: readonly string[] = []): string {
  const namesOf = (isTarget: boolean): string =>
    distinct(omissions.filter(({ kind }) => (kind === "target") === isTarget).map(({ name }) => name)).join(", ");
  const [leftOut, targets] = [
    [namesOf(false), ...absentFiles.map(contentOf)].filter(Boolean).join(", "),
    namesOf(true),
  ];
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

/** A project gets one diagnostic for all its missing dependencies. */
function missingReport(
  { project, edges }: ProjectNode,
  lowered: LoweredPackage,
  { missing: ownMissing, absentFiles }: Lacking,
  omissions: readonly Omission[],
  { allowMissing, judgesModel }: Tolerance,
): Diagnostic {
  const absences = omissions.map(({ problem }) => problem.absence!);
  const missing = distinct([...ownMissing, ...absences.flatMap(({ dependencies }) => dependencies)]);
  const modules = distinct(absences.map(({ module }) => module));
  const own = modules.filter((module) => looksOwn(module, lowered, missing));
  const causes = [
    ...own.map((module) => `module ${module} is in neither the source nor any dependency that was found`),
    `cannot find ${missing.join(", ")}`,
  ];
  const at = edges.find(isMissing)?.entry.at ?? { file: project.file };
  const hints = [
    ...own.map(
      (module) => `${module} is named like the project's own modules. If a script writes it, run that script.`,
    ),
    ...distinct(edges.flatMap(({ remarks }) => remarks ?? [])),
    ...remedies,
  ];

  const needed = omissions.filter(({ kind }) => kind === "contract" || (judgesModel && kind === "target"));
  const names = needed.map(({ kind, name }) => (kind === "target" ? `contract ids of ${name}` : name));
  names.push(...absentFiles.map(contentOf));
  if (allowMissing || names.length === 0)
    return warning(
      "MISSING_DEPENDENCY",
      [...causes, effectOf(omissions, absentFiles)].join("; "),
      at,
      hints.join("\n"),
    );
  const examples = needed.slice(0, 1).map(({ problem: { absence, diagnostic } }) => {
    const place = `${relative(project.folder, diagnostic.file ?? "")}:${diagnostic.line}`;
    return `They need types such as ${absence!.type}, at ${place}.`;
  });
  const lines = [
    `These cannot be ${judgesModel ? "compared" : "generated"}: ${listSome(distinct(names))}.`,
    ...examples,
    ...(modules.length > 0 ? [`These modules were not found: ${listSome(modules)}.`] : []),
    ...hints,
    ...(judgesModel ? [] : ["Or pass --allow-missing to generate all the rest."]),
  ];
  return error("MISSING_DEPENDENCY", causes.join("; "), at, lines.join("\n"));
}

export function reportOmissions(
  node: ProjectNode,
  lowered: LoweredPackage,
  lacking: Lacking,
  tolerance: Tolerance,
): Diagnostic[] {
  const fromMissingDependencies: Omission[] = [];
  const byCause = new Map<unknown, Omission[]>();
  for (const omission of lowered.omissions) {
    const { tolerable, absence, diagnostic } = omission.problem;
    const cause = absence?.module ?? diagnostic;
    // The others have already been reported at their own lines.
    const isUnreported = omission.kind === "target" || (tolerable && (absence || omission.kind === "type"));
    if (absence?.dependencies.length) fromMissingDependencies.push(omission);
    else if (isUnreported) byCause.set(cause, [...(byCause.get(cause) ?? []), omission]);
  }

  const others = [...byCause.values()].map((omissions): Diagnostic => {
    const { diagnostic } = omissions[0].problem;
    if (tolerance.judgesModel && omissions.some(({ kind }) => kind === "target")) return diagnostic;
    return { ...diagnostic, severity: "warning", message: `${diagnostic.message}; ${effectOf(omissions)}` };
  });
  // A dependency that could not be read has its own error.
  const hasFailed = node.edges.some((edge) => edge.hasFailed);
  if (hasFailed || lacking.missing.length + fromMissingDependencies.length === 0) return others;
  return [missingReport(node, lowered, lacking, fromMissingDependencies, tolerance), ...others];
}
