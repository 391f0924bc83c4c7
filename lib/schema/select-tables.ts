import type { Diagnostic } from "./diagnostics";
import type { Schema, Table } from "./model";
import { DEFAULT_SCHEMA, nameKey, type QualifiedName } from "./names";

const PART = String.raw`"(?:[^"]|"")+"|[\p{L}_][\p{L}\p{N}_$]*`;
/** Comments, plain strings and aliases are matched only to be passed over. */
const SQL_TOKEN = new RegExp(
  String.raw`--.*|/\*[^]*?\*/|(?:nextval\('([^']*)'|'([^']*)'::regclass)|'[^']*'|\bAS\s+(?:${PART})(?=\s*,|\s+FROM\b)|(${PART})(?:\.(${PART}))?`,
  "giu",
);

const unquote = (part: string) =>
  (part.startsWith('"') ? part.slice(1, -1).replaceAll('""', '"') : part).toLowerCase();

/** The names in some SQL, in lower case, as `name` or `schema.name`. A column can pass for a table. */
export function namesIn(sql: string): string[] {
  return [...sql.matchAll(SQL_TOKEN)].flatMap(([, sequence, relation, first, second]) => {
    if (first) return second ? `${unquote(first)}.${unquote(second)}` : unquote(first);
    return namesIn(sequence ?? relation ?? "");
  });
}

const fullName = ({ schema = DEFAULT_SCHEMA, name }: QualifiedName) => `${schema}.${name}`.toLowerCase();
const spellings = (name: QualifiedName) => [fullName(name), name.name.toLowerCase()];

export function expressionsOf({ columns, checks, indexes }: Table): string[] {
  return [
    ...columns.flatMap((column) => [
      column.default?.value,
      column.generated?.expression,
      column.type.spelling,
    ]),
    ...checks.map((check) => check.expression),
    ...indexes.flatMap(({ parts, where }) => [where, ...parts.map((part) => part.value)]),
  ].filter((sql) => sql !== undefined);
}

/** Keeps the tables with these keys, and whatever else can stand without the others. The rest is named. */
export function selectTables(
  schema: Schema,
  keys: ReadonlySet<string>,
): { schema: Schema; diagnostics: Diagnostic[] } {
  const diagnostics: Diagnostic[] = [];
  const leaveOut = (what: string, needed: QualifiedName) =>
    diagnostics.push({
      severity: "loss",
      code: "needs-unselected-table",
      message: `${what} is left out, since it needs "${nameKey(needed)}".`,
    });

  const kept = new Map(schema.tables.map((table) => [nameKey(table), table]));
  for (const key of kept.keys()) if (!keys.has(key)) kept.delete(key);
  const isKept = (name: QualifiedName) => kept.has(nameKey(name));
  untilSettled(kept, (table, key) => {
    const parent = table.partitionOf?.parent;
    if (!parent || isKept(parent)) return;
    leaveOut(`The partition "${key}"`, parent);
    kept.delete(key);
  });
  if (kept.size === schema.tables.length) return { schema, diagnostics };

  const tables = [...kept.values()].map((table) => {
    for (const parent of table.inherits ?? [])
      if (!isKept(parent)) leaveOut(`The inheritance of "${nameKey(table)}"`, parent);
    return withKeptParents(table, kept);
  });
  const references = schema.references.filter(({ from, to }) => {
    if (isKept(from.table) && !isKept(to.table))
      leaveOut(`The reference from "${nameKey(from.table)}" (${from.columns.join(", ")})`, to.table);
    return isKept(from.table) && isKept(to.table);
  });

  const inUse = new Set(tables.flatMap(expressionsOf).flatMap(namesIn));
  const isUsed = (name: QualifiedName) => spellings(name).some((spelling) => inUse.has(spelling));
  const keptNames = new Set(tables.flatMap(spellings));
  const gone = new Map<string, QualifiedName>();
  const markGone = (name: QualifiedName) => {
    if (keptNames.has(fullName(name))) return;
    gone.set(fullName(name), name);
    // A bare name means the default schema's, or else one that the search path finds.
    if (!name.schema || !keptNames.has(name.name.toLowerCase())) gone.set(name.name.toLowerCase(), name);
  };
  schema.tables.filter((table) => !isKept(table)).forEach(markGone);

  const sequences = schema.sequences.flatMap((sequence) => {
    const { ownedBy, ...unowned } = sequence;
    if (!ownedBy || isKept(ownedBy.table)) return sequence;
    if (isUsed(sequence)) return unowned;
    leaveOut(`The sequence "${nameKey(sequence)}"`, ownedBy.table);
    markGone(sequence);
    return [];
  });

  const dependents = new Map<QualifiedName, { kind: string; names: string[]; table?: QualifiedName }>();
  for (const view of schema.views) dependents.set(view, { kind: "view", names: namesIn(view.query) });
  for (const object of schema.sqlObjects) {
    const { kind, sql, table } = object;
    // A function that a kept column or check calls stays, or that table could not be created.
    const names = table ? [fullName(table), ...namesIn(sql)] : isUsed(object) ? [] : namesIn(sql);
    dependents.set(object, { kind, names, table });
  }
  untilSettled(dependents, ({ kind, names, table }, object) => {
    const needed = names.find((name) => gone.has(name));
    if (needed === undefined) return;
    leaveOut(`The ${kind} "${nameKey(object)}"`, gone.get(needed)!);
    dependents.delete(object);
    if (!table) markGone(object);
  });

  return {
    schema: {
      ...schema,
      tables,
      references,
      sequences,
      views: schema.views.filter((view) => dependents.has(view)),
      sqlObjects: schema.sqlObjects.filter((object) => dependents.has(object)),
      groups: schema.groups.map((group) => ({ ...group, tables: group.tables.filter(isKept) })),
      diagramViews: schema.diagramViews.map((view) =>
        view.tables === "all" ? view : { ...view, tables: view.tables.filter(isKept) },
      ),
    },
    diagnostics,
  };
}

/** Visits the entries again and again, until a round deletes none. */
function untilSettled<Key, Value>(map: Map<Key, Value>, visit: (value: Value, key: Key) => void): void {
  for (let size = -1; size !== map.size;) {
    size = map.size;
    map.forEach(visit);
  }
}

/** The columns that came from a parent that is gone become the table's own. */
function withKeptParents(table: Table, kept: ReadonlyMap<string, Table>): Table {
  const { inherits = [], ...rest } = table;
  const remaining = inherits.filter((parent) => kept.has(nameKey(parent)));
  if (remaining.length === inherits.length) return table;
  const inherited = new Set(
    remaining.flatMap((parent) => kept.get(nameKey(parent))!.columns.map(({ name }) => name)),
  );
  const columns = table.columns.map((column) => {
    const { inherited: _, ...own } = column;
    return inherited.has(column.name) ? column : own;
  });
  return { ...rest, columns, ...(remaining.length > 0 && { inherits: remaining }) };
}
