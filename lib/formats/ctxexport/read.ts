import { readDefault } from "@/lib/engines/postgres/script/defaults";
import { sequenceOfDefault } from "@/lib/engines/postgres/sequence-default";
import { meaningOf } from "@/lib/engines/types/meaning";
import { parseColumnType, type ColumnType } from "@/lib/schema/column-type";
import { isInputError } from "@/lib/schema/diagnostics";
import { flag } from "@/lib/schema/fields";
import type { Column, ColumnDefault, Index, Key, Sequence } from "@/lib/schema/model";
import { nameKey, nameOfKey, qualifiedName, type QualifiedName } from "@/lib/schema/names";
import type { DataNode } from "@/lib/structured/data-node";
import { parseJson } from "@/lib/structured/json";
import { SchemaDraft } from "../exchange/draft";
import type { ReadResult, SourceFile } from "../format";
import { TYPE_SETTING, usualName } from "./contract";
import { addEdges, readEdge } from "./read-edges";
import { noteOf } from "./value-list";

/** The file does not name its engine, but no other spells types or casts like this. */
const POSTGRES_MARK = /^character varying|time zone$|^jsonb$|^bytea$|\[\]$|::/;

export function readCtxexport(files: readonly SourceFile[]): ReadResult {
  const reading = new Reading();
  const roots = files.map(parseJson);
  for (const root of roots) reading.each(root.get("entities"), (entity) => reading.addEntity(entity));
  const edges = roots.flatMap((root) => reading.each(root.get("edges"), readEdge));
  const { draft, names, sequences, isPostgres, hasCollections } = reading;
  addEdges(draft, edges, names);
  return draft.finish('a list of "entities"', {
    engine: isPostgres && !hasCollections ? "postgres" : undefined,
    sequences: [...sequences.values()],
  });
}

class Reading {
  readonly draft = new SchemaDraft();
  readonly names = new Map<string, QualifiedName>();
  readonly sequences = new Map<string, Sequence>();
  readonly #enums = new Map<string, string>();
  isPostgres = false;
  hasCollections = false;

  /** A bad item costs only itself. */
  each<Result>(list: DataNode, read: (item: DataNode) => Result): Result[] {
    return list.items().flatMap((item) => {
      try {
        return [read(item)];
      } catch (error) {
        if (!isInputError(error)) throw error;
        return this.draft.report("error", error.code, error.message, error.place) ?? [];
      }
    });
  }

  addEntity(entity: DataNode): void {
    const given = entity.get("name").requiredText();
    const type = entity.get("type").text() || "table";
    // MongoDB has no schemas, and dots are common in its names.
    const name = type === "collection" ? { name: given } : nameOfKey(given);
    this.hasCollections ||= type === "collection";
    this.names.set(given, name);
    const key: string[] = [];
    const columnsOf = (fields: DataNode, prefix: string): Column[] =>
      this.each(fields, (field) => {
        const column = this.#column(field, prefix + field.get("name").requiredText(), name);
        const nested = columnsOf(field.get("subfields"), `${column.name}.`);
        if (field.get("is_pk").flag()) key.push(column.name);
        return [column, ...nested];
      }).flat();
    const columns = columnsOf(entity.get("fields"), "");

    const uniqueKeys: Key[] = [];
    const indexes: Index[] = [];
    this.each(entity.get("access_paths"), (path) => {
      const [own, columns] = [path.get("name").text() || undefined, path.get("columns").texts()];
      const unique = flag(path.get("is_unique").flag());
      if (unique && own === usualName(name, columns, "key")) return uniqueKeys.push({ columns });
      const parts = columns.map((value) => ({ kind: "column" as const, value }));
      return indexes.push({ name: own === usualName(name, columns, "idx") ? undefined : own, parts, unique });
    });
    this.draft.addTable(
      {
        ...name,
        note: entity.get("description").text() || undefined,
        columns,
        primaryKey: { columns: key },
        uniqueKeys,
        indexes,
        settings: type === "table" ? undefined : { [TYPE_SETTING]: type },
      },
      entity.place,
    );
  }

  #column(field: DataNode, name: string, table: QualifiedName): Column {
    const type = parseColumnType(field.get("type").text()?.trim() || "text");
    const sql = field.get("default").text()?.trim();
    this.isPostgres ||= POSTGRES_MARK.test(type.spelling) || Boolean(sql?.includes("::"));
    const sequence = sql ? sequenceOfDefault(sql) : undefined;
    const isSerial =
      sequence?.name === usualName(table, [name], "seq") && meaningOf(type, "postgres").kind === "integer";
    if (sequence && !isSerial) this.sequences.set(nameKey(sequence), sequence);
    const value = sql && !isSerial ? readDefault(sql, type) : undefined;
    const values = field.get("values").texts();
    const description = field.get("description").text();
    return {
      name,
      type,
      notNull: flag(field.get("not_null").flag()),
      default: value,
      identity: isSerial ? {} : undefined,
      note: noteOf({ description, values: this.#isEnum(type, values, value, field) ? [] : values }),
    };
  }

  /** A type that no engine has is an enum, where its values are listed. */
  #isEnum(
    type: ColumnType,
    values: readonly string[],
    value: ColumnDefault | undefined,
    field: DataNode,
  ): boolean {
    if (values.length === 0 || !type.name || type.args.length > 0) return false;
    if (meaningOf({ ...type, dimensions: 0 }, "postgres").kind !== "unknown") return false;
    if (value?.kind === "string" && type.dimensions === 0 && !values.includes(value.value)) return false;
    const name = qualifiedName(type.schema, type.name);
    if (!this.draft.hasEnum(name)) {
      this.draft.addEnum({ ...name, values: values.map((it) => ({ name: it })) }, field.place);
      this.#enums.set(nameKey(name), JSON.stringify(values));
    }
    return this.#enums.get(nameKey(name)) === JSON.stringify(values);
  }
}
