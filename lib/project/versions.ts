/** Versions as the API gives them. Reasons and summaries are also stored and archived, so they are only added to. */
import type { ProjectContent } from "./content";

export const MAX_VERSION_NAME_LENGTH = 200;

/** Why a version was taken. Any of them can be given a name later. */
export const VERSION_REASONS = [
  "first",
  "automatic",
  "manual",
  "before-import",
  "before-restore",
  "before-upload",
  "restored",
] as const;
export type VersionReason = (typeof VERSION_REASONS)[number];

export interface TableNames {
  readonly count: number;
  /** The first few. */
  readonly names: readonly string[];
}

/** What changed since the version before. */
export interface ChangeSummary {
  readonly added: TableNames;
  readonly removed: TableNames;
  readonly changed: TableNames;
  readonly text: boolean;
  readonly layout: boolean;
}

export interface VersionAuthor {
  /** Null for someone who is known only by name, from an archive. */
  readonly id: string | null;
  readonly name: string;
}

export interface Version {
  readonly id: string;
  readonly createdAt: string;
  readonly name: string | null;
  readonly reason: VersionReason;
  /** Those who changed the project since the version before. */
  readonly authors: readonly VersionAuthor[];
  /** Null for the first version, and for text that is past a limit. */
  readonly summary: ChangeSummary | null;
  /** The version that a restore brought back, as it was then called. */
  readonly restoredFrom: { readonly createdAt: string; readonly name: string | null } | null;
}

export interface VersionPage {
  /** The newest first. */
  readonly versions: readonly Version[];
  /** The value of `before` that gives the next page. */
  readonly next: string | null;
}

export interface VersionWithContent extends Version {
  readonly content: ProjectContent;
  /** The id of the version before. */
  readonly previous: string | null;
}
