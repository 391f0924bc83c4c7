import { counted, type Diagnostic } from "./diagnostics";
import { present } from "./fields";
import type { Index, Key, Schema, Table } from "./model";
import { nameKey, type QualifiedName } from "./names";
import { expressionsOf, namesIn, selectTables } from "./select-tables";

/** Such a column may be a key whose reference nobody has written yet. */
const LIKELY_KEY = /id/i;

/** Whether some SQL names one of these columns. */
function mentions(sql: string | undefined, columns: ReadonlySet<string>): boolean {
  if (sql === undefined) return false;
  const names = new Set(namesIn(sql).flatMap((it) => it.split(".")));
  const lower = sql.toLowerCase();
  return [...columns].some((it) =>
    /\W/.test(it) ? lower.includes(it.toLowerCase()) : names.has(it.toLowerCase()),
  );
}

const wordsIn = (tables: readonly Table[]) =>
  new Set(
    tables
      .flatMap(expressionsOf)
      .flatMap(namesIn)
      .flatMap((it) => it.split(".")),
  );

/**
 * Keeps the columns of primary keys and references, and those with `id` in their names. A table that is joined to
 * nothing stays whole. So does one that shares its columns with others, by partitioning or inheritance.
 */
export function joinKeysOnly(schema: Schema): { schema: Schema; diagnostics: Diagnostic[] } {
  const joined = new Map<string, Set<string>>();
  for (const { table, columns } of schema.references.flatMap(({ from, to }) => [from, to])) {
    const known = joined.get(nameKey(table)) ?? new Set();
    for (const column of columns) known.add(column);
    joined.set(nameKey(table), known);
  }
  for (const table of schema.tables) {
    const parents = table.partitionOf ? [table.partitionOf.parent] : (table.inherits ?? []);
    if (table.partitionBy || parents.length > 0)
      for (const it of [table, ...parents]) joined.delete(nameKey(it));
  }

  const dropped = new Map<string, Set<string>>();
  const tables = schema.tables.map((table) => {
    const keys = joined.get(nameKey(table));
    const isKept = (name: string) =>
      !keys || keys.has(name) || LIKELY_KEY.test(name) || table.primaryKey?.columns.includes(name);
    const gone = new Set(table.columns.map(({ name }) => name).filter((it) => !isKept(it)));
    if (gone.size === 0) return table;
    dropped.set(nameKey(table), gone);
    return withoutColumns(table, gone);
  });

  const [before, after] = [wordsIn(schema.tables), wordsIn(tables)];
  const isUsed = ({ name }: QualifiedName) => after.has(name.toLowerCase());
  const typeNames = new Set(
    [...tables.flatMap(({ columns }) => columns), ...schema.domains].map(({ type }) =>
      type.name.toLowerCase(),
    ),
  );
  // Whatever reads a narrowed table may need any of its columns.
  const rest = selectTables(schema, new Set(tables.map(nameKey).filter((key) => !dropped.has(key)))).schema;
  const standing = new Set<QualifiedName>([...rest.views, ...rest.sqlObjects]);
  const sqlObjects = schema.sqlObjects.filter((it) => standing.has(it) || (!it.table && isUsed(it)));
  const inSql = new Set(
    [...rest.views.map(({ query }) => query), ...sqlObjects.map(({ sql }) => sql)]
      .flatMap(namesIn)
      .flatMap((it) => it.split(".")),
  );
  const enums = schema.enums.filter((it) => {
    const name = it.name.toLowerCase();
    return typeNames.has(name) || isUsed(it) || inSql.has(name) || !before.has(name);
  });
  const sequences = schema.sequences.map((sequence) => {
    const { ownedBy, ...unowned } = sequence;
    return ownedBy && dropped.get(nameKey(ownedBy.table))?.has(ownedBy.column) ? unowned : sequence;
  });

  const columns = [...dropped.values()].reduce((sum, { size }) => sum + size, 0);
  const others = schema.views.length - rest.views.length + schema.sqlObjects.length - sqlObjects.length;
  const more = others > 0 ? `, and ${counted(others, "view or routine", "views or routines")}` : "";
  const message = `Only join keys are kept. That leaves out ${counted(columns, "column")}${more}.`;
  return {
    schema: { ...schema, tables, enums, sequences, views: rest.views, sqlObjects },
    diagnostics: [{ severity: "info", code: "join-keys-only", message }],
  };
}

function withoutColumns(table: Table, gone: ReadonlySet<string>): Table {
  const stays = (name: string) => !gone.has(name);
  const withoutIncluded = <Item extends Key | Index>(it: Item): Item => {
    const include = it.include?.filter(stays);
    return present({ ...it, include: include?.length ? include : undefined });
  };
  const indexStays = ({ parts, where }: Index) =>
    !mentions(where, gone) &&
    parts.every(({ kind, value }) => (kind === "column" ? stays(value) : !mentions(value, gone)));
  const exclusions = table.exclusions?.filter(({ definition }) => !mentions(definition, gone));
  const records = table.records
    ?.filter(({ columns }) => columns.some(stays))
    .map((it) => ({
      ...it,
      columns: it.columns.filter(stays),
      rows: it.rows.map((row) => row.filter((_, at) => stays(it.columns[at]!))),
    }));
  return present({
    ...table,
    columns: table.columns
      .filter(({ name }) => stays(name))
      .map((it) =>
        mentions(it.generated?.expression, gone) ? present({ ...it, generated: undefined }) : it,
      ),
    primaryKey: table.primaryKey && withoutIncluded(table.primaryKey),
    uniqueKeys: table.uniqueKeys.filter(({ columns }) => columns.every(stays)).map(withoutIncluded),
    indexes: table.indexes.filter(indexStays).map(withoutIncluded),
    checks: table.checks.filter(
      ({ column, expression }) => stays(column ?? "") && !mentions(expression, gone),
    ),
    exclusions: exclusions?.length ? exclusions : undefined,
    records: records?.length ? records : undefined,
  });
}
