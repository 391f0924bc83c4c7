import { engineNamed } from "@/lib/dbml/engine-names";
import { subjectOf } from "@/lib/engines/ddl/dialect";
import type { Place } from "@/lib/schema/diagnostics";
import { flag } from "@/lib/schema/fields";
import type { Namespace, Sequence, TableGroup, View } from "@/lib/schema/model";
import { DEFAULT_SCHEMA, nameKey, qualifiedName, type QualifiedName } from "@/lib/schema/names";
import type { DataNode } from "@/lib/structured/data-node";
import { parseJson } from "@/lib/structured/json";
import { parseYaml } from "@/lib/structured/yaml";
import type { DraftTable } from "../exchange/draft";
import type { ReadResult, SourceFile } from "../format";
import { inSequence } from "./read-columns";
import { readTable, type ForeignKey } from "./read-table";
import { notedOf, noteOf, Reading, textOf } from "./reading";
import { addReferences, type Relationships } from "./relationships";
import { readSequence, withPlainNumbering } from "./sequences";

const CREATE_VIEW = /^create\s+(?:or\s+\w+\s+)?(materialized\s+)?view\s[^]{1,2000}?\bas\b/i;

const has = (node: DataNode, key: string) => node.get(key).kind !== "absent";

function readView(node: DataNode, name: QualifiedName, reading: Reading): View {
  // SQLite and SQL Server keep the whole statement.
  const definition = node.get("definition").requiredText().trim();
  const [head = "", materialized] = CREATE_VIEW.exec(definition) ?? [];
  const query = definition.slice(head.length).replace(/;$/, "").trim();
  if (!query) throw node.refusal('"definition" has no query.');
  const columns = inSequence(
    reading.each(node.get("columns"), "column", (it, key) => ({ node: it, name: key, note: noteOf(it) })),
  );
  const notes = columns.flatMap((it) => (it.note ? [[it.name, it.note] as const] : []));
  const metadata = node.get("metadata");
  reading.loseOtherKeys(node, "definition columns metadata", subjectOf(name));
  reading.loseOtherKeys(metadata, "materialized names_columns", subjectOf(name));
  const namesColumns = metadata.get("names_columns").flag() || head.includes("(");
  return {
    ...name,
    query,
    columns: namesColumns && columns.length > 0 ? columns.map((it) => it.name) : undefined,
    materialized: flag(materialized ?? metadata.get("materialized").flag()),
    note: noteOf(node),
    columnNotes: notes.length > 0 ? Object.fromEntries(notes) : undefined,
  };
}

class DatabaseReader {
  readonly #tables: { table: DraftTable; place: Place }[] = [];
  readonly #foreignKeys: ForeignKey[] = [];
  readonly #relationships: Relationships[] = [];
  readonly #namespaces = new Map<string, Namespace>();
  readonly #views: View[] = [];
  readonly #sequences: Sequence[] = [];
  /** Tables, views and sequences have their names from one stock. */
  readonly #names = new Set<string>();

  constructor(private readonly reading: Reading) {}

  /** A file holds a database, a schema or a table. */
  add(root: DataNode): void {
    if (has(root, "schemas")) {
      this.reading.each(root.get("schemas"), "schema", (node, name) => this.#addSchema(node, name));
      this.reading.loseOtherKeys(root, "schemas domains database_type database_version", "the database");
    } else if (has(root, "columns")) this.#addTable(root, this.#nameOf(root, "", undefined));
    else this.#addSchema(root, textOf(root, "name") ?? "");
  }

  finish(databases: readonly DataNode[]): ReadResult {
    const { draft, losses } = this.reading;
    const { tables, sequences } = withPlainNumbering(
      this.#tables.map(({ table }) => table),
      this.#sequences,
    );
    for (const [at, table] of tables.entries()) draft.addTable(table, this.#tables[at]!.place);
    addReferences(this.#foreignKeys, this.#relationships, this.reading);
    const isOwned = ({ ownedBy }: Sequence) =>
      ownedBy && draft.findTable(ownedBy.table)?.columns.some(({ name }) => name === ownedBy.column);
    const [database] = databases;
    const { schema, diagnostics } = draft.finish('"schemas", each with its "tables"', {
      ...(database && { name: textOf(database, "name"), ...notedOf(database, "database_version") }),
      engine: this.reading.engine,
      namespaces: [...this.#namespaces.values()],
      views: this.#views,
      sequences: sequences.map((it) => (isOwned(it) ? it : { ...it, ownedBy: undefined })),
      groups: this.#groupsOf(databases),
    });
    return { schema, diagnostics: [...diagnostics, ...losses.diagnostics] };
  }

  #nameOf(node: DataNode, key: string, schema: string | undefined): QualifiedName {
    return this.reading.qualified(textOf(node, "schema") ?? schema, key || node.get("name").requiredText());
  }

  #addSchema(node: DataNode, schema: string): void {
    const { reading } = this;
    const each = <Item>(list: string, what: string, read: (it: DataNode, name: QualifiedName) => Item) =>
      reading.each(node.get(list), what, (it, key) => read(it, this.#nameOf(it, key, schema)));
    const once = <Item>(
      list: string,
      what: string,
      into: Item[],
      read: (it: DataNode, name: QualifiedName, reading: Reading) => Item,
    ) =>
      each(list, what, (it, name) => {
        if (this.#names.has(nameKey(name)))
          throw it.refusal(`The name ${subjectOf(name)} is taken.`, "duplicate-name");
        into.push(read(it, name, reading));
        this.#names.add(nameKey(name));
      });
    const elements = [
      each("tables", "table", (it, name) => this.#addTable(it, name)),
      each("enums", "enum", (it, name) => {
        const values = it
          .get("values")
          .texts()
          .map((value) => ({ name: value }));
        reading.draft.addEnum({ ...name, values, note: noteOf(it) }, it.place);
      }),
      once("views", "view", this.#views, readView),
      once("sequences", "sequence", this.#sequences, readSequence),
    ];
    this.#relationships.push({ list: node.get("relations", "relationships"), schema });
    reading.loseOtherKeys(
      node,
      "tables enums views sequences relations relationships database_type",
      `the schema "${schema}"`,
    );

    const [name, note] = [reading.qualified(schema, "").schema, noteOf(node)];
    if (note || (name && elements.every((it) => it.length === 0)))
      this.#namespaces.set(name ?? DEFAULT_SCHEMA, { name: name ?? DEFAULT_SCHEMA, note });
  }

  #addTable(node: DataNode, name: QualifiedName): void {
    const { table, foreignKeys } = readTable(node, name, this.reading);
    this.#tables.push({ table, place: node.place });
    if (this.#names.has(nameKey(name))) return;
    this.#names.add(nameKey(name));
    for (const key of foreignKeys) this.#foreignKeys.push(key);
    this.#relationships.push({ list: node.get("relationships"), schema: name.schema, table: name.name });
  }

  /** RelSpec's domains are subject areas. */
  #groupsOf(databases: readonly DataNode[]): TableGroup[] {
    const { reading } = this;
    const groups = databases.flatMap((database) =>
      reading.each(database.get("domains"), "domain", (node, name) => ({
        name: name || node.get("name").requiredText(),
        note: noteOf(node),
        tables: [
          ...new Set(
            reading.each(node.get("tables"), "table", (it) =>
              reading.draft.findTable(
                reading.qualified(textOf(it, "schema_name"), it.get("table_name").requiredText()),
              ),
            ),
          ),
        ].flatMap((it) => (it ? qualifiedName(it.schema, it.name) : [])),
      })),
    );
    return [...new Map(groups.map((it) => [it.name, it])).values()];
  }
}

function readRelspec(roots: readonly DataNode[]): ReadResult {
  const said = roots.map((it) => textOf(it, "database_type", "source_format")).find(Boolean) ?? "";
  const reader = new DatabaseReader(new Reading(/^pgsql$/i.test(said) ? "postgres" : engineNamed(said)));
  for (const root of roots) reader.add(root);
  return reader.finish(roots.filter((it) => has(it, "schemas")));
}

export const readRelspecJson = (files: readonly SourceFile[]) => readRelspec(files.map(parseJson));
export const readRelspecYaml = (files: readonly SourceFile[]) => readRelspec(files.map(parseYaml));
