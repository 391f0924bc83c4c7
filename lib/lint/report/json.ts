import type { Report } from "./report";

/** In RelSpec's shape, with `file`, `line` and `column` added. */
export function jsonReport(report: Report): string {
  const { rules, offCount } = report.config;
  const data = {
    summary: {
      total_rules: rules.length + offCount,
      rules_checked: rules.length,
      rules_skipped: offCount,
      error_count: report.errorCount,
      warning_count: report.warningCount,
      passed_count: report.passedCount,
    },
    violations: report.violations.map(({ rule, level, message, location, names, context, place }) => ({
      rule_name: rule,
      level,
      message,
      location,
      context: { ...names, ...context },
      passed: false,
      file: place.file,
      line: place.line,
      column: place.column,
    })),
    generated_at: report.generatedAt,
    database: report.database,
    source_format: report.sourceFormat,
  };
  return `${JSON.stringify(data, null, 2)}\n`;
}
