import { quoteIdentifier, quoteLiteral } from "@/lib/engines/postgres/quote";
import type { Column, SqlObject, Table } from "@/lib/schema/model";
import { flag } from "@/lib/schema/fields";
import { isInputError } from "@/lib/schema/diagnostics";
import type { DataNode } from "@/lib/structured/data-node";
import { parseJson } from "@/lib/structured/json";
import { SchemaDraft } from "../../exchange/draft";
import type { Reader } from "../../format";
import { TABLE_COLOR } from "../cards";
import { DATABASES } from "../databases";
import { Canvas, lookOf } from "./canvas";
import { columnOf, typeOf, type TypeScope } from "./field";
import { referenceOf, type DrawnTable } from "./relationship";

/** An item with a fault is left out with a warning, and the rest is read. */
function readEach<Result>(
  draft: SchemaDraft,
  what: string,
  list: DataNode,
  read: (item: DataNode, at: number) => Result,
): Result[] {
  return list.items().flatMap((item, at) => {
    try {
      return [read(item, at)];
    } catch (error) {
      if (!isInputError(error)) throw error;
      return draft.report("warning", error.code, `${what} is left out. ${error.message}`, error.place) ?? [];
    }
  });
}

function tableOf(node: DataNode, scope: TypeScope, draft: SchemaDraft): DrawnTable {
  const name = node.get("name").requiredText();
  const fields = readEach(draft, `A field of "${name}"`, node.get("fields"), (field, at) => ({
    id: field.get("id").text() ?? String(at),
    column: columnOf(field, scope),
    isPrimary: field.get("primary").flag(),
    isUnique: field.get("unique").flag(),
    check: field.get("check").text()?.trim(),
  }));
  const primary = fields.filter((it) => it.isPrimary).map(({ column }) => column.name);
  const listed = (key: string) =>
    readEach(draft, `An index of "${name}"`, node.get(key), (it) => ({
      name: it.get("name").text() || undefined,
      columns: it.get("fields").texts(),
      unique: flag(it.get("unique").flag()),
    }));
  const table: Table = {
    name,
    note: node.get("comment").text() || undefined,
    ...lookOf(node, TABLE_COLOR),
    columns: fields.map(({ column }) => column),
    primaryKey: primary.length > 0 ? { columns: primary } : undefined,
    uniqueKeys: [
      // drawDB ticks "unique" on the fields of a primary key too, also where they are unique only together.
      ...fields
        .filter((it) => it.isUnique && !it.isPrimary)
        .map(({ column }) => ({ columns: [column.name] })),
      ...listed("uniqueConstraints").map(({ unique: _, ...key }) => key),
    ],
    indexes: listed("indices").map(({ columns, ...index }) => ({
      ...index,
      parts: columns.map((value) => ({ kind: "column", value })),
    })),
    checks: fields.flatMap(({ check, column }) => (check ? { expression: check, column: column.name } : [])),
    inherits: node
      .get("inherits")
      .texts()
      .map((it) => ({ name: it })),
  };
  return { table, columnNames: new Map(fields.map(({ id, column }) => [id, column.name])) };
}

/** A table of the model has its parents' columns too. A parent that is missing, or leads back to the table, is dropped. */
function withInherited(table: Table, byName: ReadonlyMap<string, Table>, onDropped: () => void): Table {
  const line = new Set([table]);
  let isSound = true;
  for (const { inherits = [] } of line)
    for (const parent of inherits.map(({ name }) => byName.get(name)))
      if (parent && parent !== table) line.add(parent);
      else isSound = false;
  if (!isSound) onDropped();
  if (!isSound || line.size === 1) return { ...table, inherits: undefined };
  const columns = new Map<string, Column>();
  for (const owner of [...line].reverse())
    for (const it of owner.columns) {
      const notNull = it.notNull ?? flag(owner.primaryKey?.columns.includes(it.name));
      columns.set(
        it.name,
        owner === table
          ? it
          : { name: it.name, type: it.type, default: it.default, notNull, inherited: true },
      );
    }
  return { ...table, columns: [...columns.values()] };
}

function compositeType(node: DataNode, scope: TypeScope, draft: SchemaDraft): SqlObject {
  const name = node.get("name").requiredText();
  const members = node
    .get("fields")
    .items()
    .map((field) => {
      const member = field.get("name").requiredText();
      const type = typeOf(field, scope);
      const own = scope.ownTypes.get(type.name.toUpperCase());
      let sql =
        own === undefined
          ? type.spelling
              .replace(/^datetime/, "timestamp")
              .replace(/^double$/, "double precision")
              .replace(/^(?:blob|(?:var)?binary.*)$/, "bytea")
          : quoteIdentifier(own);
      if (type.name === "enum" || type.name === "set") {
        const values = field
          .get("values")
          .texts()
          .map((it) => ({ name: it }));
        draft.addEnum({ name: `${name}_${member}`, values }, field.place);
        sql = quoteIdentifier(`${name}_${member}`) + (type.name === "set" ? "[]" : "");
      }
      return `${quoteIdentifier(member)} ${sql}`;
    });
  const comment = node.get("comment").text();
  const subject = `TYPE ${quoteIdentifier(name)}`;
  const sql = `CREATE ${subject} AS (${members.join(", ")})${comment ? `;\nCOMMENT ON ${subject} IS ${quoteLiteral(comment)}` : ""}`;
  return { kind: "type", name, engine: "postgres", sql };
}

export const readDrawdb: Reader = (files) => {
  const draft = new SchemaDraft();
  const canvas = new Canvas();
  const diagrams = files.map(parseJson);
  const engines = diagrams.map(
    (it) => DATABASES.find(({ id }) => id === it.get("database").text()?.toLowerCase())?.engine,
  );
  const types = new Map<string, SqlObject>();

  for (const [at, diagram] of diagrams.entries()) {
    const each = <Result>(what: string, list: DataNode, read: (item: DataNode, at: number) => Result) =>
      readEach(draft, what, list, read);
    const ownTypes = new Map<string, string>();
    const scope = { engine: engines[at], ownTypes };
    each("An enum", diagram.get("enums"), (node) => {
      const name = node.get("name").requiredText();
      draft.addEnum(
        {
          name,
          values: node
            .get("values")
            .texts()
            .map((it) => ({ name: it })),
        },
        node.place,
      );
      ownTypes.set(name.toUpperCase(), name);
    });
    each("A type", diagram.get("types"), (node) => {
      const type = compositeType(node, scope, draft);
      types.set(type.name, type);
      ownTypes.set(type.name.toUpperCase(), type.name);
    });

    const found = each("A table", diagram.get("tables"), (node, index) => ({
      node,
      id: node.get("id").text() ?? String(index),
      ...tableOf(node, scope, draft),
    }));
    const byName = new Map(found.toReversed().map(({ table }) => [table.name, table]));
    for (const { node, table } of found) {
      if (draft.findTable(table)?.name !== table.name) canvas.addTable(node, table);
      const message = `The inheritance of "${table.name}" is left out, since a parent is missing or inherits from it.`;
      draft.addTable(
        withInherited(table, byName, () => draft.report("warning", "unknown-table", message, node.place)),
        node.place,
      );
    }

    // "Export saved data" has had the names that drawDB uses in the browser's store.
    const byId = new Map(found.map((it) => [it.id, it]));
    each("A relationship", diagram.get("relationships", "references"), (node) =>
      draft.addReference(referenceOf(node, byId), node.place),
    );
    each("A note", diagram.get("notes"), (node) => canvas.addNote(node));
    each("A subject area", diagram.get("subjectAreas", "areas"), (node) => canvas.addArea(node));
    for (const name of canvas.finishFile())
      draft.report(
        "loss",
        "nested-area",
        `The group "${name}" lacks the tables that a smaller area also encloses, since a table is in one group.`,
        { file: files[at]!.name },
      );
    each("A task", diagram.get("todos"), (node) =>
      draft.report(
        "loss",
        "no-tasks",
        `The task "${node.get("title").text() ?? ""}" of the to-do list is left out.`,
        node.place,
      ),
    );
  }

  const title = diagrams[0]?.get("title", "name", "filename").text();
  const result = draft.finish('a drawDB diagram with a list of "tables"', {
    name: title && !/^untitled diagram$/i.test(title) ? title : undefined,
    note: diagrams[0]?.get("description").text() || undefined,
    engine: new Set(engines).size === 1 ? engines[0] : undefined,
    sqlObjects: [...types.values()],
    groups: [...canvas.groups.values()],
    stickyNotes: [...canvas.notes.values()],
  });
  const positions = canvas.positionsIn(result.schema);
  return { ...result, ...(positions && { positions }) };
};
