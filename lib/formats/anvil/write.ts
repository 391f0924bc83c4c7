import { subjectOf } from "@/lib/engines/ddl/dialect";
import { Meanings } from "@/lib/engines/ddl/meanings";
import { meaningOf, type TypeKind } from "@/lib/engines/types/meaning";
import {
  ANVIL_PREFIX,
  ANVIL_SETTINGS,
  delimiterOf,
  parseFlag,
  sourceColumnsOf,
} from "@/lib/schema/anvil-settings";
import { parseColumnType } from "@/lib/schema/column-type";
import { describeEnd } from "@/lib/schema/elements";
import { uniqueColumnLists } from "@/lib/schema/keys";
import type { Column, CustomSettings, Enum, Schema, Table } from "@/lib/schema/model";
import { freeName, nameKey, type QualifiedName } from "@/lib/schema/names";
import { guardedCell, printDelimited } from "@/lib/structured/delimited";
import { FormatLosses, type Feature } from "../exchange/losses";
import type { WriteOptions, WriteResult } from "../format";
import { DATA_TYPES, type DataModel, type ModelColumn } from "./data-model";
import { printJsonModel } from "./json-model";
import { withTrimmedNames } from "./trimmed-names";
import { tsvRowsOf } from "./tsv-model";

const HOLDS: Feature[] = ["NOT NULL", "unique columns", "enums", "table notes", "column notes", "schemas"];
const OPERATORS = { "many-to-one": ">", "one-to-one": "-", "many-to-many": "<>" };
const TYPES: Partial<Record<TypeKind, (typeof DATA_TYPES)[number]>> = {
  boolean: "boolean",
  integer: "integer",
  decimal: "float",
  float: "float",
  date: "date",
  timestamp: "dateTime",
};
/** The keys that give a file its shape, which no setting may replace. */
const STRUCTURE = /^(?:tables?|columns?|entity|data_type|primary_key|from|)$/;

const quoted = (name: string) => (/^[\p{L}\p{N}_]+$/u.test(name) ? name : `"${name.replaceAll('"', '""')}"`);

/** A setting gives way to what the schema itself says. */
function fieldsOf(own: Record<string, string | false | undefined>, settings: CustomSettings = {}) {
  const fields = new Map<string, string>();
  for (const [key, value] of Object.entries(own)) if (value) fields.set(key, value);
  for (const [name, value] of Object.entries(settings)) {
    const key = name.startsWith(ANVIL_PREFIX) ? name.slice(ANVIL_PREFIX.length) : "";
    if (value && !STRUCTURE.test(key) && !fields.has(key)) fields.set(key, value);
  }
  return fields;
}

class ModelWriter {
  readonly #meanings: Meanings;
  readonly #tableNames: Map<string, string>;
  readonly #enumNames: Map<string, string>;
  readonly #enums = new Map<string, Enum>();
  readonly #usedEnums = new Set<string>();
  /** By the column that holds them. */
  readonly #references = new Map<string, string>();

  constructor(
    private readonly schema: Schema,
    private readonly isTsv: boolean,
    private readonly losses: FormatLosses,
  ) {
    this.#meanings = new Meanings(schema);
    this.#tableNames = this.#flatNames(schema.tables, []);
    this.#enumNames = this.#flatNames(schema.enums, DATA_TYPES);
    for (const it of schema.enums) this.#enums.set(this.#enumNames.get(nameKey(it))!, it);
    this.#placeReferences();
  }

  model(): DataModel {
    const { name, note, settings, enums } = this.schema;
    const tables = this.schema.tables.map((table) => ({
      name: this.#tableNames.get(nameKey(table))!,
      fields: fieldsOf({ description: table.note }, table.settings),
      columns: table.columns.map((it) => this.#column(it, table)),
    }));
    if (!this.isTsv)
      for (const it of enums)
        if (!this.#usedEnums.has(nameKey(it))) this.losses.lacks("enums that no column has", subjectOf(it));
    return {
      fields: fieldsOf({ name, description: note }, settings),
      tables,
      enums: Array.from(this.#enums, ([name, { values }]) => ({ name, values })),
    };
  }

  /** A name takes its schema as a prefix only where it would clash. */
  #flatNames(items: readonly QualifiedName[], reserved: readonly string[]): Map<string, string> {
    const taken = new Set(reserved);
    const names = new Map<string, string>();
    for (const it of [...items.filter(({ schema }) => !schema), ...items.filter(({ schema }) => schema)]) {
      const wanted = it.schema && taken.has(it.name) ? `${it.schema}_${it.name}` : it.name;
      const name = freeName(wanted, (candidate) => taken.has(candidate));
      names.set(nameKey(it), name);
      taken.add(name);
      const message = "An AnVIL data model has no schemas, so these have a plain name";
      if (name !== nameKey(it) && it.schema)
        this.losses.gather("no-schemas", message, `${subjectOf(it)} is "${name}"`);
    }
    return names;
  }

  #placeReferences(): void {
    const tables = new Map(this.schema.tables.map((it) => [nameKey(it), it]));
    for (const { from, to, cardinality, inactive } of this.schema.references) {
      const column = tables.get(nameKey(from.table))?.columns.find(({ name }) => name === from.columns[0]);
      const target = this.#tableNames.get(nameKey(to.table));
      const holder = subjectOf(from.table, from.columns[0]);
      const lose = (what: string) => this.losses.lacks(what, describeEnd(from));
      if (!column || !target) lose("references to tables outside it");
      else if (from.columns.length > 1 || to.columns.length > 1) lose("composite references");
      else if (describeEnd(from) === describeEnd(to)) lose("references from a column to itself");
      else if (inactive && !delimiterOf(column)) lose("inactive references");
      else if (this.#references.has(holder) || sourceColumnsOf(column).length > 0)
        lose("second references on a column");
      else
        this.#references.set(holder, `${OPERATORS[cardinality]} ${quoted(target)}.${quoted(to.columns[0]!)}`);
    }
  }

  #column(column: Column, table: Table): ModelColumn {
    const { name, settings } = column;
    const sources = sourceColumnsOf(column);
    const isUnique = uniqueColumnLists(table.uniqueKeys, table.indexes).some(
      (list) => list.length === 1 && list[0] === name,
    );
    const { type, values, isList } = this.#type(column, table);
    const own = {
      primary_key: table.primaryKey?.columns.includes(name) && "TRUE",
      required: settings?.[ANVIL_SETTINGS.required] ?? (column.notNull && "TRUE"),
      description: column.note,
      data_type: type,
      references:
        sources.length > 0 ? `from: ${sources.join(", ")}` : this.#references.get(subjectOf(table, name)),
      multi_value_delimiter: delimiterOf(column) ?? (isList && "|"),
      is_unique: isUnique && "TRUE",
    };
    const fields = fieldsOf(own, settings);
    if (parseFlag(fields.get("required") ?? "") === false) fields.delete("required");
    return { name, values, fields };
  }

  #type(column: Column, table: Table): { type: string; values?: readonly string[]; isList: boolean } {
    const whole = this.#meanings.of(column.type);
    const meaning = whole.kind === "array" ? whole.element : whole;
    const isList = whole.kind === "array" || whole.kind === "set";
    const change = (type: string) =>
      this.losses.gather(
        "changed-type",
        `These columns become ${isList ? "delimited lists of " : ""}${type}, the nearest of AnVIL's types`,
        `${subjectOf(table, column.name)} (${column.type.spelling})`,
      );
    if (!("values" in meaning)) {
      const type = TYPES[meaning.kind] ?? "string";
      const isPlainText = meaning.kind === "text" && meaning.length === undefined;
      const isSame = JSON.stringify(meaning) === JSON.stringify(meaningOf(parseColumnType(type), undefined));
      if (isList || !(isSame || isPlainText)) change(type);
      return { type, isList };
    }
    if (isList) change("enumeration");
    const own = this.#meanings.ownType({ ...column.type, dimensions: 0 });
    const usual = `${table.name}_${column.name}`;
    let type = own && this.#enumNames.get(nameKey(own));
    if (own && type) {
      this.#usedEnums.add(nameKey(own));
      if (!this.isTsv && type !== column.name && type !== usual)
        this.losses.lacks("names for enums", subjectOf(own));
    } else {
      type = freeName(usual, (it) => this.#enums.has(it));
      this.#enums.set(type, { name: type, values: meaning.values.map((name) => ({ name })) });
    }
    return { type, values: meaning.values, isList };
  }
}

function tsvOf(model: DataModel, losses: FormatLosses): string {
  for (const key of model.fields.keys())
    losses.gather("no-model-fields", "Left out, since a TSV model says nothing of itself", `its ${key}`);
  const rows = tsvRowsOf(model);
  for (const cells of rows) {
    const subject = `"${cells[1]}.${cells[2]}"`;
    const guarded = "These rows have a cell with an apostrophe before it, so that no spreadsheet runs it";
    if (cells.some((it) => guardedCell(it) !== it)) losses.gather("guarded-cell", guarded, subject, "info");
  }
  return printDelimited(rows, "\t");
}

export function writeAnvil(schema: Schema, { options }: WriteOptions): WriteResult {
  const isTsv = options.syntax === "tsv";
  const losses = new FormatLosses("an AnVIL data model");
  losses.loseAllBut([...HOLDS, "project notes", ...(isTsv ? ["notes on enums" as const] : [])], schema);
  if (isTsv) for (const it of schema.enums) if (it.note) losses.lacks("notes on enums", subjectOf(it));
  const model = new ModelWriter(isTsv ? withTrimmedNames(schema, losses) : schema, isTsv, losses).model();
  const file = isTsv
    ? { name: "data_model.tsv", content: tsvOf(model, losses) }
    : { name: "data_model.json", content: printJsonModel(model) };
  return { files: [file], diagnostics: losses.diagnostics };
}
