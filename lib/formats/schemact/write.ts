/**
 * Writes one migration. Schemact's compiler takes less than its documentation describes, and takes lines of SQL, so
 * in the `tool` syntax what it has no word for is SQL.
 */
import { subjectOf, type TypedColumn, type TypedSchema, type TypedTable } from "@/lib/engines/ddl/dialect";
import { describeIndex } from "@/lib/engines/ddl/fit-features";
import { Meanings } from "@/lib/engines/ddl/meanings";
import { indexBy } from "@/lib/engines/ddl/order";
import { quoteIdentifier, quoteIdentifiers } from "@/lib/engines/postgres/quote";
import { isTextual } from "@/lib/engines/types/meaning";
import { describeEnd } from "@/lib/schema/elements";
import type { Check, Enum, Index, Reference, Schema } from "@/lib/schema/model";
import { freeName } from "@/lib/schema/names";
import { FormatLosses, type Feature } from "../exchange/losses";
import { parentsFirst, plainSchemaOf, reportChangedType } from "../exchange/small-language";
import type { WriteOptions, WriteResult } from "../format";
import { closingOffset } from "../model-blocks/parse";
import { printBlock, quoted, type Row } from "../model-blocks/print";
import { defaultOf } from "../orm/fitted";
import { nearestType, sqlTypeOf, TYPE_NAMES } from "./types";

const HOLDS: readonly Feature[] = [
  ...(["NOT NULL", "defaults", "auto-increment", "unique columns", "composite unique keys"] as const),
  ...(["indexes", "partial indexes", "index expressions", "checks", "referential actions", "enums"] as const),
  ...(["table notes", "column notes", "domains"] as const),
];
const NOT_IN_NAME = /^(?=\d)|\W/g;
const RESERVED = `[Mm][Oo][Dd][Ee][Ll]|${TYPE_NAMES.join("|")}`;
const NOT_IN_TOOL_NAME = new RegExp(`${NOT_IN_NAME.source}|(?<=^(?:${RESERVED}))$`, "g");

const word = (text: string) => (/^[A-Z_]\w*$/i.test(text) ? text : quoted(text));

export async function writeSchemact(source: Schema, { options }: WriteOptions): Promise<WriteResult> {
  const forTool = options.syntax === "tool";
  const losses = new FormatLosses("Schemact");
  const { schema, diagnostics } = await plainSchemaOf(
    source,
    losses,
    forTool ? NOT_IN_TOOL_NAME : NOT_IN_NAME,
  );
  losses.loseAllBut([...HOLDS, forTool ? "index names" : "notes on enums"], schema);
  const content = new MigrationWriter(schema, forTool, losses).text();
  return {
    files: [{ name: "001_schema.sigl", content }],
    diagnostics: [...diagnostics, ...losses.diagnostics],
  };
}

class MigrationWriter {
  readonly #meanings: Meanings;
  readonly #enumNames = new Map<unknown, string>();
  readonly #made = new Map<string, TypedTable>();
  /** Indexes share them with tables, and those of several schemas are now in one. */
  readonly #relationNames: Set<string>;
  readonly #sql: string[] = [];
  readonly #foreignKeySql: string[] = [];

  constructor(
    private readonly schema: TypedSchema,
    private readonly forTool: boolean,
    private readonly losses: FormatLosses,
  ) {
    this.#meanings = new Meanings(schema);
    this.#relationNames = new Set(schema.tables.map(({ name }) => name));
  }

  text(): string {
    const { schema, forTool } = this;
    const taken = new Set([...TYPE_NAMES, ...schema.tables.map(({ name }) => name)]);
    const enums = forTool ? [] : schema.enums.map((it) => this.#enum(it, taken));
    const from = indexBy(schema.references, (it) => [it.from.table.name]);
    const models = parentsFirst(schema).map((table) => this.#model(table, from(table.name)));
    const sql = [...this.#sql, ...this.#foreignKeySql].map((it) => `> ${it};\n`).join("");
    return [...enums, ...models, sql].filter(Boolean).join("\n");
  }

  #enum(type: Enum, taken: Set<string>): string {
    const name = freeName(type.name.replace(NOT_IN_NAME, "_"), (it) => taken.has(it));
    taken.add(name);
    this.#enumNames.set(type, name);
    if (name !== type.name || type.schema)
      this.losses.gather("renamed", "These get another name", `${subjectOf(type)} as "${name}"`);
    const rows = type.values.map((it) => ({ cells: [word(it.name)], note: it.note }));
    return printBlock({ cells: ["enum", name], note: type.note }, rows);
  }

  #model(table: TypedTable, references: readonly Reference[]): string {
    if (this.forTool && table.columns.length === 0) {
      this.#addSql(`CREATE TABLE ${quoteIdentifier(table.name)} ()`, subjectOf(table));
      return "";
    }
    this.#made.set(table.name, table);
    const decorators = new Map(table.columns.map(({ name }) => [name, [] as string[]]));
    const rows: Row[] = [];
    const addKey = (decorator: string, sql: string, columns: readonly string[]) => {
      const own = columns.length === 1 ? decorators.get(columns[0]!) : undefined;
      if (own) own.push(...(own.includes(decorator) ? [] : [decorator]));
      else if (this.forTool) this.#alter(table, `ADD ${sql} (${quoteIdentifiers(columns)})`);
      else rows.push({ cells: [`@${decorator}(${columns.join(", ")})`] });
    };
    if (table.primaryKey) addKey("@pk", "PRIMARY KEY", table.primaryKey.columns);
    for (const { columns } of table.uniqueKeys) addKey("@unique", "UNIQUE", columns);
    for (const column of table.columns) {
      const own = decorators.get(column.name)!;
      if (column.notNull && !column.identity && !own.includes("@pk")) own.push("@notnull");
      const value = this.#default(table, column);
      if (value) own.push(`@default(${value})`);
    }
    for (const check of table.checks) this.#check(table, check, decorators);
    for (const reference of references) this.#reference(table, reference, decorators);
    for (const index of table.indexes) rows.push(...this.#index(table, index));

    const fields = table.columns.map((it) => ({
      cells: [it.name, this.#type(table, it), ...decorators.get(it.name)!],
      note: it.note,
    }));
    const body = rows.length > 0 ? [...fields, { cells: [] }, ...rows] : fields;
    return printBlock({ cells: ["model", table.name], note: table.note }, body, this.forTool ? "#" : "//");
  }

  #type(table: TypedTable, column: TypedColumn): string {
    const { meaning } = column;
    // The tool makes VARCHAR(50) of an enum.
    if (meaning.kind === "enum" && this.forTool && meaning.values.every((it) => it.length <= 50))
      return `Enum(${meaning.values.map(quoted).join(", ")})`;
    const own = this.#enumNames.get(this.#meanings.ownType(column.type));
    if (own) return own;
    const [name, ...args] = nearestType(column, this.forTool);
    const written = args.length > 0 ? `${name}(${args.join(",")})` : name;
    reportChangedType(table, column, { written, sql: sqlTypeOf(name, args) ?? "text" }, this.losses);
    if (column.identity && name === "BigInt")
      this.#alter(table, `ALTER ${quoteIdentifier(column.name)} ADD GENERATED BY DEFAULT AS IDENTITY`);
    return written;
  }

  #default(table: TypedTable, column: TypedColumn): string | undefined {
    const given = defaultOf(column, "postgres");
    if (!given) return undefined;
    if (given.kind === "now" && column.meaning.kind === "timestamp")
      return this.forTool ? "now" : "CURRENT_TIMESTAMP";
    if (given.kind === "boolean") return given.value;
    if (given.kind === "number" && /^-?\d+(?:\.\d+)?$/.test(given.value))
      return this.forTool && given.value.startsWith("-") ? quoted(given.value) : given.value;
    const isText = given.kind === "string" || given.kind === "json";
    if (!this.forTool) {
      if (isText) return column.meaning.kind === "enum" ? word(given.value) : quoted(given.value);
      return this.#argument(given.sql, subjectOf(table, column.name));
    }
    // The tool drops the quotes, and takes such text for SQL.
    if (isText && !/^(?:now|true|false|-?[\d.]+|)$/i.test(given.value)) return quoted(given.value);
    const sql = column.meaning.kind === "array" ? `(${given.sql})::text` : given.sql;
    return this.#alter(table, `ALTER ${quoteIdentifier(column.name)} SET DEFAULT ${sql}`);
  }

  /** A check stands on a field: its own, or else the first that it names. */
  #check(table: TypedTable, { name, expression, column }: Check, decorators: Map<string, string[]>): void {
    const subject = subjectOf(table, name ?? expression);
    if (this.#needsLostType(table, expression, subject)) return;
    if (this.forTool) return this.#alter(table, `ADD CHECK (${expression})`);
    const named = [column, ...(expression.match(/\w+/g) ?? []), table.columns[0]?.name];
    const own = decorators.get(named.find((it) => decorators.has(it ?? "")) ?? "");
    const argument = this.#argument(expression, subject);
    if (argument) own?.push(`@check(${argument})`);
  }

  #reference(table: TypedTable, reference: Reference, decorators: Map<string, string[]>): void {
    const { from, to, onDelete, onUpdate } = reference;
    const own = decorators.get(from.columns[0]!)!;
    const isSecond = own.some((it) => it.startsWith("@ref"));
    const fits = from.columns.length === 1 && !isSecond;
    const target = this.#made.get(to.table.name);
    const hasKeyYet = [target?.primaryKey, ...(target?.uniqueKeys ?? [])].some(
      (key) => key?.columns.join() === to.columns[0],
    );
    if (fits && (!this.forTool || (hasKeyYet && !onUpdate))) {
      own.push(`@${this.forTool ? "ref" : "references"}(${to.table.name}.${to.columns[0]})`);
      if (onDelete) own.push(`@onDelete(${word(onDelete.toUpperCase())})`);
      if (onUpdate) own.push(`@onUpdate(${word(onUpdate.toUpperCase())})`);
    } else if (this.forTool) {
      const actions = `${onDelete ? ` on delete ${onDelete}` : ""}${onUpdate ? ` on update ${onUpdate}` : ""}`;
      this.#foreignKeySql.push(
        `ALTER TABLE ${quoteIdentifier(table.name)} ADD FOREIGN KEY (${quoteIdentifiers(from.columns)}) ` +
          `REFERENCES ${quoteIdentifier(to.table.name)} (${quoteIdentifiers(to.columns)})${actions.toUpperCase()}`,
      );
    } else
      this.losses.lacks(
        isSecond ? "second references on a field" : "composite foreign keys",
        describeEnd(from),
      );
  }

  #index(table: TypedTable, index: Index): Row[] {
    const { parts, unique, where } = index;
    const subject = describeIndex(table, index);
    if (this.forTool) {
      const expressions = parts.filter(({ kind }) => kind === "expression").map(({ value }) => value);
      if (this.#needsLostType(table, [...expressions, where].join(" "), subject)) return [];
      const name = index.name && freeName(index.name, (it) => this.#relationNames.has(it));
      if (name) this.#relationNames.add(name);
      if (name !== index.name)
        this.losses.gather("renamed", "These get another name", `${subject} as "${name}"`);
      const list = parts.map(({ kind, value }) =>
        kind === "column" ? quoteIdentifier(value) : `(${value})`,
      );
      const head = ["CREATE", unique && "UNIQUE", "INDEX", name && quoteIdentifier(name)].filter(Boolean);
      const filter = where ? ` WHERE ${where}` : "";
      this.#addSql(
        `${head.join(" ")} ON ${quoteIdentifier(table.name)} (${list.join(", ")})${filter}`,
        subject,
      );
    } else if (where) this.losses.lacks("partial indexes", subject);
    else if (parts.some(({ kind }) => kind === "expression")) this.losses.lacks("index expressions", subject);
    else
      return [{ cells: [`@@${unique ? "unique" : "index"}(${parts.map(({ value }) => value).join(", ")})`] }];
    return [];
  }

  /** SQL about an array or an interval does not run once the column is text. */
  #needsLostType(table: TypedTable, sql: string, subject: string): boolean {
    const words = new Set(sql.match(/\w+/g));
    const isLost = (it: TypedColumn) => !isTextual(it.meaning) && nearestType(it, this.forTool)[0] === "Text";
    const needs = table.columns.some((it) => words.has(it.name) && isLost(it));
    if (needs) this.losses.gather("needs-left-out", "Left out, with the type that they need", subject);
    return needs;
  }

  #argument(sql: string, subject: string): string | undefined {
    if (closingOffset(`(${sql})`, 0) === sql.length + 1 && !sql.includes("\\")) return sql;
    return this.losses.lacks("way to write such an expression", subject);
  }

  #alter(table: TypedTable, change: string): undefined {
    this.#addSql(`ALTER TABLE ${quoteIdentifier(table.name)} ${change}`, `${subjectOf(table)} (${change})`);
  }

  #addSql(sql: string, subject: string): void {
    if (/[\n\r]/.test(sql)) this.losses.lacks("SQL of several lines", subject);
    else this.#sql.push(sql);
  }
}
