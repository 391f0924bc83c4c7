import { code, oneLine } from "@/lib/formats/markdown/markup";
import type { Report, Violation } from "./report";

/** Only what could start markup, since the report is read as plain text as often as it is rendered. */
const MARKUP = /[\\`*<~]|&(?=#?\w+;)|\](?=\()|(?<![\p{L}\p{N}])_(?=\S)|\$(?=\S[^$]*\$)/gu;

const COLORS = { bold: 1, error: 31, passed: 32, warning: 33 } as const;

interface Style {
  paint(color: keyof typeof COLORS, text: string): string;
  sentence(text: string): string;
  value(text: string): string;
}

const FOR_TERMINAL: Style = {
  paint: (color, text) => `\x1b[${COLORS[color]}m${text}\x1b[0m`,
  sentence: oneLine,
  value: oneLine,
};

const FOR_FILE: Style = {
  paint: (_color, text) => text,
  sentence: (text) => oneLine(text).replace(MARKUP, "\\$&"),
  value: (text) => (text.search(MARKUP) < 0 ? oneLine(text) : code(text)),
};

function entryOf({ rule, level, location, message, context, place }: Violation, style: Style): string {
  const source = [place.file, place.line, place.column].filter((part) => part !== undefined).join(":");
  const details = Object.entries(context ?? {}).map(
    ([key, value]) =>
      `${key}=${style.value(typeof value === "object" ? `[${value.join(" ")}]` : String(value))}`,
  );
  return [
    style.paint(level, `#### ${style.value(rule)}`),
    `**Location:** ${style.value(location)}`,
    `**Message:** ${style.sentence(message)}`,
    ...(details.length > 0 ? [`**Details:** ${details.join(", ")}`] : []),
    ...(source ? [`**Source:** ${style.value(source)}`] : []),
  ].join("\n");
}

/** In RelSpec's shape, with a line for the place in the source added. */
export function markdownReport(report: Report, { inColor = false } = {}): string {
  const style = inColor ? FOR_TERMINAL : FOR_FILE;
  const count = (label: string, color: keyof typeof COLORS, number: number) =>
    number > 0 ? style.paint(color, `- ${label}: ${number}`) : `- ${label}: 0`;
  const section = (heading: string, level: Violation["level"]) => {
    const entries = report.violations.filter((it) => it.level === level).map((it) => entryOf(it, style));
    return entries.length > 0 ? [style.paint(level, `### ${heading} (${entries.length})`), ...entries] : [];
  };
  const blocks = [
    style.paint("bold", "# Crowfoot Lint Report"),
    [
      `**Database:** ${style.value(report.database)}`,
      `**Source Format:** ${report.sourceFormat}`,
      `**Generated:** ${report.generatedAt}`,
    ].join("\n"),
    [
      style.paint("bold", "## Summary"),
      `- Rules Checked: ${report.config.rules.length}`,
      count("Errors", "error", report.errorCount),
      count("Warnings", "warning", report.warningCount),
      count("Passed", "passed", report.passedCount),
    ].join("\n"),
    report.violations.length > 0 ? style.paint("bold", "## Violations") : "No violations were found.",
    ...section("Errors", "error"),
    ...section("Warnings", "warning"),
  ];
  return `${blocks.join("\n\n")}\n`;
}
