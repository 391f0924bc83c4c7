/** A run of lint as its reports tell it: each finding with its names and its place, and the counts. */
import type { Place } from "@/lib/schema/diagnostics";
import type { ElementId } from "@/lib/schema/elements";
import { present } from "@/lib/schema/fields";
import { findReference } from "@/lib/schema/lookup";
import type { Schema } from "@/lib/schema/model";
import { DEFAULT_SCHEMA, nameKey, nameOfKey } from "@/lib/schema/names";
import type { ActiveRule, LintConfig } from "../config";
import { LocalContext, SchemaContext } from "../context";
import type { Fault, Finding } from "../finding";
import { lintSchema } from "../lint";

export interface Violation extends Pick<Finding, "rule" | "level" | "message" | "context"> {
  /** `schema.table.column`, as far as there is one. */
  readonly location: string;
  readonly names: { readonly schema?: string; readonly table?: string; readonly column?: string };
  readonly place: Place;
}

export interface Report {
  readonly database: string;
  readonly sourceFormat: string;
  readonly generatedAt: string;
  readonly config: LintConfig;
  /** Errors first, then by rule. */
  readonly violations: readonly Violation[];
  readonly errorCount: number;
  readonly warningCount: number;
  readonly passedCount: number;
}

export interface ReportRequest extends Pick<Report, "database" | "sourceFormat" | "config"> {
  readonly schema: Schema;
  readonly orphans: readonly Fault[];
  /** The keys of the tables to report on. Rules still see the others, which these may refer to. */
  readonly tables?: ReadonlySet<string>;
  readonly placeOf: (finding: Finding) => Place;
}

/** A reference stands at the columns that hold its foreign key. */
export function namesOf(schema: Schema, element: ElementId): Violation["names"] {
  const inTable = (key: string, column?: string) => {
    const { schema = DEFAULT_SCHEMA, name } = nameOfKey(key);
    return present({ schema, table: name, column });
  };
  if (element.kind === "table" || element.kind === "enum") return inTable(element.key);
  if (element.kind === "column") return inTable(element.table, element.key);
  const from = element.kind === "reference" && findReference(schema, element.key)?.from;
  return from ? inTable(nameKey(from.table), from.columns.join(",")) : {};
}

function countChecks({ rule, given }: ActiveRule, context: SchemaContext): number {
  if (rule.countChecks) return rule.countChecks(context, given);
  const { tables } = context.schema;
  return (
    (rule.checkColumn ? tables.reduce((sum, { columns }) => sum + columns.length, 0) : 0) +
    (rule.checkTable ? tables.length : 0) +
    (rule.checkReference ? context.links.length : 0) +
    (rule.checkSchema ? 1 : 0)
  );
}

export function makeReport({ schema, config, orphans, tables, placeOf, ...about }: ReportRequest): Report {
  const shownTables = schema.tables.filter((table) => tables?.has(nameKey(table)) ?? true);
  const shownSchemas = new Set(shownTables.map((table) => table.schema ?? DEFAULT_SCHEMA));
  const isShown = ({ element, related = [] }: Fault) => {
    const schemas = [element ?? [], related].flat().flatMap((it) => namesOf(schema, it).schema ?? []);
    return !tables || schemas.length === 0 || schemas.some((name) => shownSchemas.has(name));
  };
  const byRule = new Map(config.rules.map(({ name }) => [name, [] as Finding[]]));
  for (const finding of lintSchema(schema, config, orphans).filter(isShown))
    byRule.get(finding.rule)!.push(finding);

  const references = schema.references.filter(({ from }) => tables?.has(nameKey(from.table)) ?? true);
  const whole = new SchemaContext({ ...schema, references }, new LocalContext(schema), []);
  const shown = new SchemaContext(
    { ...schema, tables: shownTables, references },
    whole.local,
    orphans.filter(isShown),
    whole.links,
  );
  const passes = config.rules.map((it) => Math.max(0, countChecks(it, shown) - byRule.get(it.name)!.length));

  const violations = [...byRule.values()].flat().map((finding): Violation => {
    const { rule, level, message, context, element } = finding;
    const names = namesOf(schema, element);
    const location = Object.values(names).join(".") || about.database;
    const own = element.kind === "enum" ? { schema: names.schema } : names;
    return { rule, level, message, context, names: own, location, place: finding.place ?? placeOf(finding) };
  });
  const errors = violations.filter(({ level }) => level === "error");
  const warnings = violations.filter(({ level }) => level === "warning");
  return {
    ...about,
    generatedAt: new Date().toISOString().replace(/\.\d+/, ""),
    config,
    violations: [...errors, ...warnings],
    errorCount: errors.length,
    warningCount: warnings.length,
    passedCount: passes.reduce((sum, count) => sum + count, 0),
  };
}
