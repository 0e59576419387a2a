import type { Archive } from "../lf/archive.js";
import type { DependencyEntry, Project } from "../project/daml-yaml.js";

export interface Target {
  readonly project?: Project;
  readonly archive?: Archive;
}

/** A dependency. It has a project, or an archive, or neither and is missing. */
export interface Edge extends Target {
  readonly entry: DependencyEntry;
  /** How to get it, where it is known what keeps it away. */
  readonly remedy?: string;
  /** It is missing for an error that has been reported. */
  readonly hasFailed?: boolean;
  /** The several packages that it could mean. */
  readonly rivals?: string;
  /** Lines for a hint, on packages that were not taken for it. */
  readonly remarks?: readonly string[];
}

export const isMissing = ({ project, archive }: Edge): boolean => !project && !archive;

export function describeMissing({ entry, remedy, rivals }: Edge): string {
  const aside = rivals ? `it could be any of ${rivals}` : remedy;
  return aside ? `${entry.value} (${aside})` : entry.value;
}
