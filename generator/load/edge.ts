import type { Archive } from "../lf/archive.js";
import type { DependencyEntry, Project } from "../project/daml-yaml.js";

export interface Target {
  readonly project?: Project;
  readonly archive?: Archive;
}

/** A dependency. It has a project, or an archive, or neither and is missing. */
export interface Edge extends Target {
  readonly entry: DependencyEntry;
  /** How to get it, if it is known why it is missing. */
  readonly remedy?: string;
  /** It is missing because of an error that has already been reported. */
  readonly hasFailed?: boolean;
  /** The several packages that it could mean. */
  readonly choices?: string;
  /** Lines for a hint, on packages that were not taken for it. */
  readonly remarks?: readonly string[];
}

export const isMissing = ({ project, archive }: Edge): boolean => !project && !archive;

export function describeMissing({ entry, remedy, choices }: Edge): string {
  const aside = choices ? `it could be any of ${choices}` : remedy;
  return aside ? `${entry.value} (${aside})` : entry.value;
}
