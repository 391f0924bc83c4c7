import { subjectOf } from "@/lib/engines/ddl/dialect";
import { Meanings } from "@/lib/engines/ddl/meanings";
import { describeEnd, referenceKey } from "@/lib/schema/elements";
import { areUnique, uniqueColumnLists } from "@/lib/schema/keys";
import type { EngineId, Reference, Table } from "@/lib/schema/model";
import { nameKey } from "@/lib/schema/names";
import { withForeignKeysOnly } from "../../exchange/junctions";
import { FormatLosses, type Feature } from "../../exchange/losses";
import type { Writer } from "../../format";
import { ACTIONS } from "../actions";
import { attributesIn, isSqlDriver, labelFor, nameInDatabase, USUAL_TABLE, without } from "../attributes";
import { element, guidFor, Labels } from "./element";
import { fieldElements, fieldGuid, type Writing } from "./fields";
import { Keys } from "./keys";

const HOLDS: readonly Feature[] = [
  "NOT NULL",
  "defaults",
  "auto-increment",
  "unique columns",
  "composite unique keys",
  "indexes",
  "index names",
  "index expressions",
  "descending indexes",
  "key names",
  "referential actions",
  "checks",
  "schemas",
  "table notes",
  "column notes",
  "project notes",
  "reference notes",
  "notes on keys and indexes",
];

const DRIVERS: Partial<Record<EngineId, string>> = { mssql: "MSSQL", sqlite: "SQLite", oracle: "Oracle" };

interface File {
  readonly table: Table;
  readonly keys: Keys;
}

const fileGuid = (table: Table) => guidFor("file", nameKey(table));

/** The kept path if it is a variable, or still names the table. */
function pathOf(table: Table, kept = ""): string {
  const isCurrent =
    kept.startsWith("!") || kept.replace(/["[\]]/g, "").replace(/^dbo\./, "") === nameKey(table);
  return isCurrent ? kept : nameKey(table);
}

function tableElement(
  { table, keys }: File,
  Name: string,
  Prefix: string,
  engine: EngineId | undefined,
  writing: Writing,
) {
  const kept = without(attributesIn(table.settings), "Guid", "Ident", "Name", "Prefix", "PrimaryKey", "Keys");
  // Only a table that came from Clarion has a prefix. Any other is a table of an SQL database.
  const Driver =
    kept.Driver ??
    (table.settings?.clarion_prefix ? USUAL_TABLE.Driver : ((engine && DRIVERS[engine]) ?? "ODBC"));
  const isSql = isSqlDriver(Driver);
  const Path = isSql ? pathOf(table, kept.Path) : kept.Path;
  const keepsName =
    isSql && !Path?.startsWith("!")
      ? table.schema !== "dbo" &&
        [table.schema, table.name].every(
          (it) => it === undefined || (!it.includes('"') && nameInDatabase(it) === it),
        )
      : Name === nameKey(table);
  if (!keepsName)
    writing.losses.lose(
      "renamed",
      `${subjectOf(table)} is written as "${Name}", since Clarion does not take its name.`,
    );
  const labels = new Labels();
  return element(
    "Table",
    {
      Guid: fileGuid(table),
      Ident: writing.nextIdent(),
      Name,
      Description: table.note,
      Prefix,
      ...USUAL_TABLE,
      ...kept,
      Driver,
      Path,
    },
    [...fieldElements(table, isSql, labels, writing), ...keys.elements(Prefix, labels)],
  );
}

function relationElement(reference: Reference, child: File, parent: File, { losses }: Writing) {
  const { from, to } = reference;
  const [parentKey, childKey] = [parent.keys.on(to.columns, true)!, child.keys.on(from.columns, false)];
  const { primaryKey, uniqueKeys, indexes } = child.table;
  if (
    (reference.cardinality === "one-to-one") !==
    areUnique(from.columns, uniqueColumnLists([primaryKey, ...uniqueKeys], indexes))
  )
    losses.lacks("cardinality other than that of the keys", describeEnd(from));
  const kept = without(attributesIn(reference.settings), "Guid");
  const action = (given: Reference["onDelete"], spelled: string | undefined) => {
    if (given === "set default") losses.lacks("SET DEFAULT", describeEnd(from));
    const word = given && ACTIONS[given];
    return word && spelled?.startsWith(word) ? spelled : word;
  };
  const Guid = guidFor("relation", referenceKey(reference));
  const mappings = (
    name: string,
    key: readonly string[],
    own: readonly string[],
    other: readonly string[],
    { table }: File,
  ) =>
    key.flatMap((it) =>
      element(name, { Guid: guidFor(Guid, name, it), Field: fieldGuid(table, other[own.indexOf(it)]!) }),
    );
  const attributes = {
    Guid,
    ...kept,
    PrimaryTable: fileGuid(parent.table),
    ForeignTable: fileGuid(child.table),
    PrimaryKey: parentKey.guid,
    ForeignKey: childKey?.guid,
    Delete: action(reference.onDelete, kept.Delete),
    Update: action(reference.onUpdate, kept.Update),
  };
  // Clarion drops a ForeignMapping that comes after a PrimaryMapping.
  return element("Relation", attributes, [
    ...(reference.note ? element("Comment", { Text: reference.note }) : []),
    ...mappings("ForeignMapping", childKey?.columns ?? [], from.columns, to.columns, parent),
    ...mappings("PrimaryMapping", parentKey.columns, to.columns, from.columns, child),
  ]);
}

export const writeDctx: Writer = (source) => {
  const losses = new FormatLosses("Clarion");
  const schema = withForeignKeysOnly(source, losses);
  losses.loseAllBut(HOLDS, schema);
  const [labels, prefixes] = [new Labels(), new Labels()];
  const names = schema.tables.map((it) => labels.take(it.settings?.clarion_name || it.name));
  let ident = 0;
  const writing = {
    losses,
    meanings: new Meanings(schema),
    guids: new Map(schema.tables.map((it, at) => [names[at]!, fileGuid(it)])),
    nextIdent: () => String(++ident),
  };
  const files = new Map(
    schema.tables.map((table) => [nameKey(table), { table, keys: new Keys(table, writing) }]),
  );
  // Relations come first, since they may add keys.
  const relations = schema.references.flatMap((it) =>
    relationElement(it, files.get(nameKey(it.from.table))!, files.get(nameKey(it.to.table))!, writing),
  );
  const tables = [...files.values()].flatMap((file, at) => {
    const prefix = prefixes.take(
      file.table.settings?.clarion_prefix || labelFor(file.table.name).slice(0, 3).toUpperCase(),
    );
    return tableElement(file, names[at]!, prefix, schema.engine, writing);
  });
  const dictionary = element(
    "Dictionary",
    { ...attributesIn(schema.settings), Name: schema.name ?? "schema", Version: "1", DctxFormat: "4" },
    [
      ...element("DictionaryVersion", { Version: "1", Description: "Initial version" }),
      ...(schema.note ? element("Comment", { Text: schema.note }) : []),
      ...tables,
      ...relations,
    ],
  );
  const content = `<?xml version="1.0" encoding="UTF-8"?>\n${dictionary.join("\n")}\n`;
  return { files: [{ name: "schema.dctx", content }], diagnostics: losses.diagnostics };
};
