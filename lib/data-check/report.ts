/** A check's result as a document. */
import { code, escaped, table } from "@/lib/formats/markdown/markup";
import { counted } from "@/lib/schema/diagnostics";
import { KINDS, sectionsOf, type CheckedFile, type DataReport, type Section } from "./findings";
import { verdictOf } from "./verdict";

export type ReportFormat = "markdown" | "json";

const LISTED_NAMES = 30;

const named = (text: string | undefined) => (text ? code(text) : "");

function nameList(label: string, names: readonly string[]): string[] {
  const more = names.length > LISTED_NAMES ? `, and ${names.length - LISTED_NAMES} more` : "";
  return names.length > 0 ? [`${label}: ${names.slice(0, LISTED_NAMES).map(named).join(", ")}${more}.`] : [];
}

function sectionBlocks({ kind, count, findings }: Section): string[] {
  const [severity, title] = KINDS[kind];
  const rows = findings.map(({ row, column, value, message }) => [
    String(row ?? ""),
    named(column),
    named(value),
    escaped(message),
  ]);
  return [
    `### ${title}: ${counted(count, severity)}`,
    table(["Row", "Column", "Value", "Problem"], rows),
    ...(count > findings.length ? [`Not listed: ${counted(count - findings.length, "more", "more")}.`] : []),
  ];
}

function fileBlocks(file: CheckedFile, sections: readonly Section[] = []): string[] {
  const header = (file.headerRow ?? 1) > 1 ? `, under the header in row ${file.headerRow}` : "";
  return [
    `## ${named(file.name)}`,
    ...(file.table === undefined ? [] : [`${counted(file.rows, "row")} of ${named(file.table)}${header}.`]),
    ...nameList("Filled in", file.filledColumns),
    ...nameList("Columns that it lacks", file.absentColumns),
    ...nameList("Not checked", file.uncheckedRules),
    ...sections.flatMap(sectionBlocks),
  ];
}

export function printReport(report: DataReport, format: ReportFormat): string {
  if (format === "json") return `${JSON.stringify(report, null, 2)}\n`;
  const sections = sectionsOf(report);
  const blocks = [
    "# Data check",
    verdictOf(report),
    ...nameList("Tables with no file", report.absentTables),
    ...(sections.has(undefined) ? ["## Tables", ...sections.get(undefined)!.flatMap(sectionBlocks)] : []),
    ...report.files.flatMap((file) => fileBlocks(file, sections.get(file.name))),
  ];
  return `${blocks.join("\n\n")}\n`;
}
