import { present } from "@/lib/schema/fields";

/** Scripts rely on the keys. Reports list the kinds in this order. */
export const KINDS = {
  "unreadable-file": ["error", "Unreadable file"],
  "wrong-encoding": ["error", "Wrong encoding"],
  "missing-table": ["error", "Missing tables"],
  "missing-column": ["error", "Missing columns"],
  "duplicate-column": ["error", "Repeated columns"],
  "extra-cells": ["error", "Cells beyond the header"],
  "missing-value": ["error", "Missing values"],
  "wrong-type": ["error", "Values of the wrong type"],
  "ambiguous-date": ["error", "Ambiguous dates"],
  "ambiguous-number": ["error", "Ambiguous numbers"],
  "not-in-enum": ["error", "Values that are not allowed"],
  "too-long": ["error", "Values that are too long"],
  "out-of-range": ["error", "Numbers out of range"],
  "too-precise": ["error", "Numbers with too many decimals"],
  "invalid-id": ["error", "Ids that AnVIL refuses"],
  "failed-check": ["error", "Failed checks"],
  "duplicate-key": ["error", "Duplicate keys"],
  "dangling-reference": ["error", "Dangling references"],
  "extra-table": ["warning", "Not in the model"],
  "extra-column": ["warning", "Extra columns"],
  "duplicate-member": ["warning", "Repeated members of a set"],
  "different-hash": ["warning", "Values that are not their hash"],
  "ambiguous-missing": ["warning", "Text that may mean no value"],
  "unchecked-reference": ["warning", "References that were not checked"],
} as const;

export type FindingKind = keyof typeof KINDS;

export interface Finding {
  readonly severity: "error" | "warning";
  readonly kind: FindingKind;
  /** Absent for a table that has no file. */
  readonly file?: string;
  readonly table?: string;
  /** As a spreadsheet numbers it. */
  readonly row?: number;
  /** As the model names it. A key's columns have commas between them. */
  readonly column?: string;
  readonly value?: string;
  readonly message: string;
}

/** How many there are of one kind in one column of a file, listed or not. */
export interface Total extends Pick<Finding, "severity" | "kind" | "file" | "column"> {
  readonly count: number;
  readonly listed: number;
}

export interface CheckedFile {
  readonly name: string;
  readonly table?: string;
  readonly headerRow?: number;
  /** Without the header and the empty ones. */
  readonly rows: number;
  /** The columns of its table that it lacks, required or not. */
  readonly absentColumns: readonly string[];
  /** The `from:` columns that are made for it. */
  readonly filledColumns: readonly string[];
  /** Its table's checks and unique indexes that only a database can work out. */
  readonly uncheckedRules: readonly string[];
}

export interface DataReport {
  /** There is no error. */
  readonly valid: boolean;
  readonly errors: number;
  readonly warnings: number;
  readonly files: readonly CheckedFile[];
  /** The tables that have no file, required or not. */
  readonly absentTables: readonly string[];
  readonly totals: readonly Total[];
  readonly findings: readonly Finding[];
}

export type Spot = Pick<Finding, "row" | "column" | "value">;
/** The message is worked out only for a finding that is listed. */
export type Note = (kind: FindingKind, spot: Spot, message: () => string) => void;

const LONGEST_VALUE = 200;
const ORDER: readonly string[] = Object.keys(KINDS);
const clipped = (text: string | undefined) =>
  text && text.length > LONGEST_VALUE ? `${text.slice(0, LONGEST_VALUE).replace(/\p{Cs}$/u, "")}…` : text;

/** The findings of one file, or those about the tables that have none. */
export class Findings {
  readonly #groups = new Map<string, { count: number; first: Finding; listed: Finding[] }>();

  constructor(
    private readonly limit: number,
    private readonly source: Pick<Finding, "file" | "table">,
  ) {}

  readonly note: Note = (kind, { row, column, value }, message) => {
    const key = `${kind} ${column}`;
    const group = this.#groups.get(key);
    if (group && ++group.count > this.limit) return;
    const finding = present<Finding>({
      severity: KINDS[kind][0],
      kind,
      ...this.source,
      row,
      column,
      value: clipped(value),
      message: message(),
    });
    if (group) group.listed.push(finding);
    else this.#groups.set(key, { count: 1, first: finding, listed: [finding] });
  };

  get totals(): Total[] {
    return [...this.#groups.values()]
      .map(({ count, listed, first: { severity, kind, file, column } }) =>
        present({ severity, kind, file, column, count, listed: listed.length }),
      )
      .sort(byKind);
  }

  get listed(): Finding[] {
    return [...this.#groups.values()]
      .flatMap(({ listed }) => listed)
      .sort((a, b) => byKind(a, b) || (a.row ?? 0) - (b.row ?? 0));
  }
}

const byKind = (a: { kind: FindingKind }, b: { kind: FindingKind }) =>
  ORDER.indexOf(a.kind) - ORDER.indexOf(b.kind);

export interface Section {
  readonly kind: FindingKind;
  readonly count: number;
  readonly findings: Finding[];
}

/** By file and then by kind, as people are shown them. */
export function sectionsOf({ totals, findings }: DataReport): Map<string | undefined, Section[]> {
  const files = new Map<string | undefined, Map<FindingKind, Section>>();
  for (const { file, kind, count } of totals) {
    const kinds = files.get(file) ?? new Map<FindingKind, Section>();
    files.set(file, kinds.set(kind, { kind, count: count + (kinds.get(kind)?.count ?? 0), findings: [] }));
  }
  for (const finding of findings) files.get(finding.file)!.get(finding.kind)!.findings.push(finding);
  return new Map([...files].map(([file, kinds]) => [file, [...kinds.values()]]));
}
