/** What the page knows of lint. The rules and the fixes stay in the analysis worker. */
import type { Finding } from "@/lib/lint/finding";

export interface ListedFinding extends Pick<Finding, "rule" | "level" | "message" | "element"> {
  /** It stays for as long as the finding does. */
  readonly id: number;
  /** The key of the table that it is in, or that holds its foreign key. */
  readonly table?: string;
  readonly isFixable: boolean;
}

/** The findings in terms of those sent before, for each of which its id stands. */
export type FindingsDelta = readonly (ListedFinding | number)[];

/** Something to do about a finding, or about all those of a rule. */
export type Remedy =
  | { readonly kind: "fix"; readonly id: number; readonly title: string }
  | { readonly kind: "silence"; readonly id: number }
  | { readonly kind: "fix-all" | "turn-off"; readonly rule: string };

export interface Offer {
  readonly title: string;
  readonly remedy: Remedy;
}

export const NO_FINDINGS: readonly ListedFinding[] = [];

export const worstLevel = (findings: readonly ListedFinding[]): ListedFinding["level"] =>
  findings.some(({ level }) => level === "error") ? "error" : "warning";
