/** The rows of the Problems panel: what is wrong with the text, and then the findings in groups. */
import { addTo } from "@/lib/dbml/compact";
import type { Diagnostic } from "@/lib/schema/diagnostics";
import { worstLevel, type ListedFinding } from "./listed";

export type ProblemRow = { readonly id: string } & (
  | {
      readonly kind: "heading";
      readonly label: string;
      readonly count: number;
      /** The rule, if the row heads all of its findings and some can be fixed. */
      readonly fixable?: string;
    }
  | { readonly kind: "diagnostic"; readonly diagnostic: Diagnostic }
  | { readonly kind: "finding"; readonly finding: ListedFinding }
);

export interface ProblemOptions {
  readonly by: "rule" | "table";
  /** Absent while there is no filter. */
  readonly matches?: (text: string) => boolean;
  readonly closed: ReadonlySet<string>;
  readonly titleOf: (rule: string) => string;
}

export const findingRowId = (id: number) => `finding:${id}`;

export function problemRows(
  diagnostics: readonly Diagnostic[],
  findings: readonly ListedFinding[],
  { by, matches, closed, titleOf }: ProblemOptions,
): ProblemRow[] {
  const rows: ProblemRow[] = [];
  const addGroup = (id: string, label: string, members: readonly ProblemRow[], fixable?: string) => {
    if (members.length > 0) rows.push({ kind: "heading", id, label, count: members.length, fixable });
    if (!closed.has(id)) for (const member of members) rows.push(member);
  };
  const ofText = diagnostics.flatMap((diagnostic, at): ProblemRow[] =>
    matches?.(diagnostic.message) === false
      ? []
      : [{ kind: "diagnostic", id: `diagnostic:${at}`, diagnostic }],
  );
  addGroup("text", "Syntax and names", ofText);

  const groups = new Map<string, ListedFinding[]>();
  const totals = new Map<string, number>();
  for (const finding of findings) {
    const { rule, table = "", message } = finding;
    totals.set(rule, (totals.get(rule) ?? 0) + 1);
    if (matches?.(`${message} ${table} ${rule} ${titleOf(rule)}`) !== false)
      addTo(groups, by === "rule" ? rule : table, finding);
  }
  for (const level of ["error", "warning"])
    for (const [key, members] of groups) {
      if (worstLevel(members) !== level) continue;
      const isFixable =
        by === "rule" && members.length === totals.get(key) && members.some((it) => it.isFixable);
      addGroup(
        `${by}:${key}`,
        by === "rule" ? titleOf(key) : key || "Outside any table",
        members.map((finding) => ({ kind: "finding", id: findingRowId(finding.id), finding })),
        isFixable ? key : undefined,
      );
    }
  return rows;
}
