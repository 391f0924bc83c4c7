/** The properties that models and source tables share: columns, tests and constraints. */
import { subjectOf } from "@/lib/engines/ddl/dialect";
import { describeKey } from "@/lib/engines/ddl/fit-features";
import type { Meanings } from "@/lib/engines/ddl/meanings";
import { RESERVED } from "@/lib/engines/sqlite/quote";
import { describeEnd } from "@/lib/schema/elements";
import { nonEmpty } from "@/lib/schema/fields";
import { areUnique, sameColumns, uniqueColumnLists } from "@/lib/schema/keys";
import type { Column, Key, Reference, Table } from "@/lib/schema/model";
import { nameKey, type QualifiedName } from "@/lib/schema/names";
import type { FormatLosses } from "../exchange/losses";
import { acceptedBy, type AcceptedValues } from "./accepted-values";
import { hasJinja, verbatim } from "./jinja";
import { portableType, UNTYPED } from "./types";
import type { DbtName } from "./write-names";

export interface Writing {
  readonly losses: FormatLosses;
  readonly meanings: Meanings;
  readonly nestsArguments: boolean;
  readonly nameOf: (table: QualifiedName) => DbtName;
  readonly referencesFrom: (table: string) => readonly Reference[];
  /** Whether a foreign key constraint can stand for the reference. If so, it counts as written. */
  readonly claimConstraint: (reference: Reference) => boolean;
}

interface Rules {
  readonly constraints: object[];
  readonly tests: (string | object)[];
}

const escaped = (text: string | undefined) => text && verbatim(text);

function descriptionOf({ note, settings }: Table | Column): string | undefined {
  const block = /^\w+(?:\.\w+)?$/.exec(settings?.dbt_doc ?? "")?.[0];
  return escaped(note) ?? (block && `{{ doc('${block.replace(".", "', '")}') }}`);
}

function metaOf({ settings = {} }: Table | Column, more: [string, unknown][] = []): object | undefined {
  const own = Object.entries(settings).filter(([key]) => !key.startsWith("dbt_"));
  const entries = [...own.map(([key, value]) => [key, verbatim(value)] as const), ...more];
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

export function tableProperties(table: Table, writing: Writing) {
  const { losses, meanings, nameOf } = writing;
  const { primaryKey, settings } = table;
  const isSource = nameOf(table).source !== undefined;
  const takesConstraints = !isSource && settings?.dbt_resource === undefined;
  const hasContract = takesConstraints && settings?.dbt_contract === "enforced";
  const whole: Rules = { constraints: [], tests: [] };
  const rules = new Map(
    table.columns.map(({ name }): [string, Rules] => [name, { constraints: [], tests: [] }]),
  );
  const rulesOf = (columns: readonly string[]) => (columns.length === 1 && rules.get(columns[0]!)) || whole;
  const test = (name: string, args: object, config?: object) => ({
    [name]: { ...(writing.nestsArguments ? { arguments: args } : args), config },
  });
  const accept = (column: string, { values, quote }: AcceptedValues) =>
    rulesOf([column]).tests.push(
      test("accepted_values", {
        values: values.map((it) => verbatim(it.replaceAll("'", "''"))),
        quote: quote && undefined,
      }),
    );
  function constrain(type: string, { name, columns }: Key, more?: object): void {
    const own = rulesOf(columns);
    const listed = own === whole ? nonEmpty(columns.map(inSql)) : undefined;
    own.constraints.push({ type, name: escaped(name), columns: listed, ...more });
  }

  const notNull = new Set(table.columns.filter((it) => it.notNull).map(({ name }) => name));
  const uniqueIndexes = table.indexes.filter((it) => uniqueColumnLists([], [it]).length > 0);
  const keys: Key[] = [
    ...(primaryKey ? [primaryKey] : []),
    ...table.uniqueKeys,
    ...uniqueIndexes.map(({ name, parts }) => ({ name, columns: parts.map(({ value }) => value) })),
  ];
  for (const key of keys) {
    const isSingle = key.columns.length === 1;
    if (keys.find((it) => sameColumns(it.columns, key.columns)) !== key) {
      losses.lacks("second key on the same columns", describeKey(table, key));
      continue;
    }
    // The tests alone would make it pass for the primary key.
    const seemsPrimary =
      !(primaryKey?.columns.length === 1 || (takesConstraints && primaryKey)) &&
      key.columns.every((it) => notNull.has(it));
    if (isSingle) rulesOf(key.columns).tests.push("unique");
    if (!isSingle && !takesConstraints) {
      const args = { combination_of_columns: key.columns.map(inSql) };
      whole.tests.push(test("dbt_utils.unique_combination_of_columns", args));
      losses.gather("needs-dbt-utils", "The package dbt_utils tests the keys of", subjectOf(table), "info");
      if (seemsPrimary && !primaryKey)
        losses.gather("changed-key", "dbt takes these for primary keys", describeKey(table, key));
      if (key.name)
        losses.lacks("names for the composite keys of sources and seeds", describeKey(table, key));
    } else if (key === primaryKey) constrain("primary_key", key);
    else if (!isSingle || hasContract || key.name || seemsPrimary) constrain("unique", key);
  }
  for (const column of table.columns) {
    if (column.notNull) rulesOf([column.name]).tests.push("not_null");
    if (column.notNull && hasContract) constrain("not_null", { columns: [column.name] });
    const meaning = meanings.of(column.type);
    if (meaning.kind === "enum" && meanings.ownType(column.type))
      accept(column.name, { values: meaning.values, quote: true });
    if (meaning.kind === "array" && meaning.element.kind === "enum")
      losses.lacks("accepted values for arrays", subjectOf(table, column.name));
  }
  for (const { name, column, expression } of table.checks) {
    const accepted = column !== undefined && !name && acceptedBy(column, expression);
    if (accepted) accept(column, accepted);
    else if (column === undefined && !takesConstraints)
      losses.lacks("checks on sources and seeds", subjectOf(table, name ?? expression));
    else constrain("check", { name, columns: column ? [column] : [] }, { expression: verbatim(expression) });
  }

  const relationships: object[] = [];
  for (const reference of writing.referencesFrom(nameKey(table))) {
    const { name, note, from, to, cardinality, settings: conditions = {} } = reference;
    const { call } = nameOf(to.table);
    const isForeignKey = cardinality !== "many-to-many";
    const isTested = isForeignKey && from.columns.length === 1;
    const {
      dbt_where: where,
      dbt_from_condition: from_condition,
      dbt_to_condition: to_condition,
    } = conditions;
    if (isTested)
      rulesOf(from.columns).tests.push(
        test(
          (from_condition ?? to_condition) ? "dbt_utils.relationships_where" : "relationships",
          { to: call, field: inSql(to.columns[0]!), from_condition, to_condition },
          where ? { where } : undefined,
        ),
      );
    const isConditional = Boolean(where ?? from_condition ?? to_condition);
    const wantsConstraint = isForeignKey && takesConstraints && (hasContract || !isTested) && !isConditional;
    const isConstrained = wantsConstraint && writing.claimConstraint(reference);
    if (isConstrained)
      constrain(
        "foreign_key",
        { name, columns: from.columns },
        { to: call, to_columns: to.columns.map(inSql) },
      );
    const isImplied =
      areUnique(
        from.columns,
        keys.map((it) => it.columns),
      ) ===
      (cardinality === "one-to-one");
    if (note || !isImplied || !(isTested || isConstrained))
      relationships.push({
        name: escaped(name),
        description: escaped(note),
        type: cardinality.replaceAll("-", "_"),
        table: call,
        join: from.columns.map((it, at) => ({ local: listedName(it), remote: listedName(to.columns[at]!) })),
      });
    else if (name && !isConstrained) losses.lacks("reference names outside a contract", describeEnd(from));
  }

  function typeOf({ name, type, settings: own }: Column): string | undefined {
    const given = own?.dbt_type;
    if (given && type.spelling === (hasJinja(portableType(given)) ? UNTYPED : portableType(given)))
      return given;
    const isMadeUp =
      type.spelling === settings?.dbt_untyped ||
      (meanings.ownType(type) && type.name === `${table.name}_${name}` && meanings.of(type).kind === "enum");
    if (isMadeUp && !hasContract) return undefined;
    return verbatim((meanings.domainsOf(type).at(-1)?.type ?? type).spelling);
  }

  return {
    description: descriptionOf(table),
    meta: metaOf(table, relationships.length > 0 ? [["relationships", relationships]] : []),
    constraints: nonEmpty(whole.constraints),
    // dbt's JSON schema knows only the older key on a seed.
    [settings?.dbt_resource === "seed" ? "tests" : "data_tests"]: nonEmpty(whole.tests),
    columns: nonEmpty(
      table.columns.map((column) => ({
        name: listedName(column.name),
        description: descriptionOf(column),
        data_type: typeOf(column),
        quote: needsQuotes(column.name) || undefined,
        meta: metaOf(column),
        constraints: nonEmpty(rulesOf([column.name]).constraints),
        data_tests: nonEmpty(rulesOf([column.name]).tests),
      })),
    ),
  };
}

/** dbt puts a column's name in its tests' SQL as it is. A dot leads into a BigQuery record. */
const needsQuotes = (name: string) => !/^[a-z_][\w.]*$/i.test(name) || RESERVED.has(name.toLowerCase());
const inSql = (name: string) => (needsQuotes(name) ? `"${verbatim(name.replaceAll('"', '""'))}"` : name);
const listedName = (name: string) => (/^["`]/.test(name) ? inSql(name) : verbatim(name));
