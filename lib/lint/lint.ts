import type { ElementId } from "@/lib/schema/elements";
import type { Enum, Schema, Table } from "@/lib/schema/model";
import { nameKey } from "@/lib/schema/names";
import type { ActiveRule, LintConfig } from "./config";
import { LocalContext, SchemaContext, type Link } from "./context";
import type { Fault, Finding } from "./finding";
import { isSilenced } from "./ignore";
import type { Faults } from "./rule";
import { IGNORE_SETTING, ignoredRules } from "./settings";

const listOf = (faults: Faults): readonly Fault[] => (!faults ? [] : "message" in faults ? [faults] : faults);

function findingOf({ name, level, message }: ActiveRule, fault: Fault, checked: ElementId): Finding {
  return {
    ...fault,
    rule: name,
    level,
    message: message ?? fault.message,
    element: fault.element ?? checked,
  };
}

/** The rules of one configuration, and what they found in each table and foreign key. */
class Linter {
  #schema: Schema;
  #local: LocalContext;
  readonly #rules: readonly ActiveRule[];
  #found = new WeakMap<Table | Link, readonly Finding[]>();

  constructor(schema: Schema, config: LintConfig) {
    const ignored = ignoredRules(schema.settings);
    this.#schema = schema;
    this.#local = new LocalContext(schema);
    this.#rules = config.rules.filter(({ name }) => !ignored.includes(name));
  }

  /** Whether the schema differs from the last in nothing that every check depends on. */
  holdsFor({ engine, exactCase, domains, settings }: Schema): boolean {
    const last = this.#schema;
    return (
      engine === last.engine &&
      exactCase === last.exactCase &&
      domains === last.domains &&
      settings?.[IGNORE_SETTING] === last.settings?.[IGNORE_SETTING]
    );
  }

  run(schema: Schema, orphans: readonly Fault[]): Finding[] {
    const lastEnums = this.#schema.enums;
    if (schema.enums !== lastEnums) this.#local = new LocalContext(schema);
    const context = new SchemaContext(schema, this.#local, orphans);
    if (schema.enums !== lastEnums) this.#forgetChangedEnums(lastEnums, context);
    this.#schema = schema;

    const findings: Finding[] = [];
    for (const subject of [...schema.tables, ...context.links]) {
      let found = this.#found.get(subject);
      if (!found) {
        found = "reference" in subject ? this.#checkLink(subject) : this.#checkTable(subject);
        this.#found.set(subject, (found = found.filter((it) => !isSilenced(schema, it))));
      }
      for (const finding of found) findings.push(finding);
    }
    for (const active of this.#rules) {
      for (const fault of listOf(active.rule.checkSchema?.(context, active.given))) {
        const finding = findingOf(active, fault, { kind: "project" });
        if (!isSilenced(schema, finding)) findings.push(finding);
      }
    }
    return findings;
  }

  /** Typing in an enum costs only the tables that use it. */
  #forgetChangedEnums(before: readonly Enum[], { schema, links }: SchemaContext): void {
    const [old, current] = [new Set(before), new Set(schema.enums)];
    const changed = [...old, ...current].filter((it) => old.has(it) !== current.has(it));
    // A domain may stand on one of them.
    const names = new Set([...changed, ...schema.domains].map(({ name }) => name));
    const users = new Set(
      schema.tables.filter(({ columns }) => columns.some(({ type }) => names.has(type.name))),
    );
    const unchanged = [
      ...schema.tables.filter((table) => !users.has(table)),
      ...links.filter(({ from, to }) => !users.has(from) && !users.has(to)),
    ];
    const kept = new WeakMap<Table | Link, readonly Finding[]>();
    for (const subject of unchanged)
      if (this.#found.has(subject)) kept.set(subject, this.#found.get(subject)!);
    this.#found = kept;
  }

  #checkTable(table: Table): Finding[] {
    const key = nameKey(table);
    const findings = [];
    for (const active of this.#rules) {
      const { rule, given } = active;
      for (const fault of listOf(rule.checkTable?.(table, this.#local, given)))
        findings.push(findingOf(active, fault, { kind: "table", key }));
      if (!rule.checkColumn) continue;
      for (const column of table.columns)
        for (const fault of listOf(rule.checkColumn(column, table, this.#local, given)))
          findings.push(findingOf(active, fault, { kind: "column", table: key, key: column.name }));
    }
    return findings;
  }

  #checkLink(link: Link): Finding[] {
    return this.#rules.flatMap((active) =>
      listOf(active.rule.checkReference?.(link, this.#local, active.given)).map((fault) =>
        findingOf(active, fault, { kind: "reference", key: link.key }),
      ),
    );
  }
}

const linters = new WeakMap<LintConfig, Linter>();

/** The findings that nothing silences: those of tables, then of foreign keys, then of the whole. */
export function lintSchema(schema: Schema, config: LintConfig, orphans: readonly Fault[] = []): Finding[] {
  let linter = linters.get(config);
  if (!linter?.holdsFor(schema)) linters.set(config, (linter = new Linter(schema, config)));
  return linter.run(schema, orphans);
}
