import {
  ANVIL_PREFIX,
  ANVIL_SETTINGS,
  parseFlag,
  parseRequirement,
  sourceColumnsOf,
} from "@/lib/schema/anvil-settings";
import { InputError } from "@/lib/schema/diagnostics";
import { flag } from "@/lib/schema/fields";
import type { Cardinality, Column, CustomSettings } from "@/lib/schema/model";
import { SchemaDraft } from "../exchange/draft";
import type { ReadResult, SourceFile } from "../format";
import { ColumnTypes } from "./column-types";
import type { DataModel, Entry, Fields, ModelColumn, ModelTable } from "./data-model";
import { readJsonModel } from "./json-model";
import { readTsvModel } from "./tsv-model";

const NAME = String.raw`("(?:[^"]|"")+"|[^".]+)`;
const REFERENCE = new RegExp(String.raw`^(?:ref: ?)?(<>|[<>-]|) ?${NAME}\.${NAME}$`, "i");
const CARDINALITIES: Record<string, Cardinality> = { "-": "one-to-one", "<>": "many-to-many" };

const unquoted = (name: string) => (name[0] === '"' ? name.slice(1, -1).replaceAll('""', '"') : name.trim());

function settingsOf(fields: Fields, ...taken: string[]): CustomSettings | undefined {
  const kept = [...fields].filter(([key]) => !taken.includes(key));
  return kept.length > 0 ? Object.fromEntries(kept.map(([key, it]) => [ANVIL_PREFIX + key, it])) : undefined;
}

class ModelReader {
  readonly #types: ColumnTypes;
  /** Each table's columns, all in lower case. */
  readonly #known = new Map<string, Set<string>>();
  readonly #read = new Set<string>();

  constructor(
    models: readonly DataModel[],
    private readonly draft: SchemaDraft,
  ) {
    this.#types = new ColumnTypes(models, draft);
    for (const { name, columns } of models.flatMap(({ tables }) => tables).reverse())
      this.#known.set(name.toLowerCase(), new Set(columns.map((it) => it.name.toLowerCase())));
  }

  addTable(table: ModelTable): void {
    const { name, place = {} } = table;
    // The draft reports it. Its enums and references must not be added to those of the first.
    if (this.#read.has(name)) return this.draft.addTable({ name, columns: [] }, place);
    this.#read.add(name);

    const fields = new Map(table.fields);
    const required = this.#requirement(table, (it) => this.#known.has(it));
    if (required) fields.set("required", required === true ? "TRUE" : required);
    else fields.delete("required");

    const flagged = (key: string) => table.columns.filter((it) => this.#flag(it, key)).map((it) => it.name);
    const key = flagged("primary_key");
    const unique = flagged("is_unique").filter((it) => key.length !== 1 || key[0] !== it);
    this.draft.addTable(
      {
        name,
        note: fields.get("description"),
        columns: table.columns.map((it) => this.#column(it, name, key, unique)),
        primaryKey: { columns: key },
        uniqueKeys: unique.map((it) => ({ columns: [it] })),
        settings: settingsOf(fields, "description"),
      },
      place,
    );
  }

  #column(column: ModelColumn, table: string, key: readonly string[], unique: readonly string[]): Column {
    const { name } = column;
    const fields = new Map(column.fields);
    const isSibling = (it: string) => this.#known.get(table.toLowerCase())!.has(it);
    const required = this.#requirement(column, isSibling);
    // A key is NOT NULL in the schema, though the data may lack it, as it does one that is made `from:` others.
    if (required === true || (!required && !key.includes(name))) fields.delete("required");
    else fields.set("required", required || "FALSE");
    if (unique.includes(name) || !parseFlag(fields.get("is_unique") ?? "")) fields.delete("is_unique");

    const reference = fields.get("references")?.trim() ?? "";
    const from = /^from\s*:([^]*)/i.exec(reference)?.[1];
    if (from !== undefined) {
      const sources = sourceColumnsOf({ settings: { [ANVIL_SETTINGS.from]: from } });
      fields.set("from", sources.join(", "));
      this.#checkNames(column, `is made from`, sources, isSibling);
    }
    if (from !== undefined || !reference || this.#addReference(reference, column, table))
      fields.delete("references");
    return {
      name,
      type: this.#types.of(column, table),
      notNull: flag(required === true),
      note: fields.get("description"),
      settings: settingsOf(fields, "description", "data_type", "primary_key"),
    };
  }

  /** One that leads out of the model stays a setting, since its table may be in another file. */
  #addReference(text: string, column: ModelColumn, table: string): boolean {
    const [, operator = "", ...names] = REFERENCE.exec(text.replace(/^([<>-]+)\s+/, "$1")) ?? [];
    const [target, targetColumn] = names.map(unquoted);
    if (!target || !targetColumn) {
      this.#warn(column, "invalid-reference", `refers to "${text}". Write "> table.column" or "from: a, b".`);
      return false;
    }
    const own = { table: { name: table }, columns: [column.name] };
    const other = { table: { name: target }, columns: [targetColumn] };
    this.draft.addReference(
      {
        ...(operator === "<" ? { from: other, to: own } : { from: own, to: other }),
        cardinality: CARDINALITIES[operator] ?? "many-to-one",
        // A cell with several values equals no key.
        inactive: flag(column.fields.has("multi_value_delimiter")),
      },
      column.place ?? {},
    );
    return this.#known.get(target.toLowerCase())?.has(targetColumn.toLowerCase()) ?? false;
  }

  /** A condition, or what cannot be understood, stays as it is spelled. */
  #requirement(entry: Entry, exists: (name: string) => boolean): boolean | string {
    const text = entry.fields.get("required")?.trim() ?? "";
    const requirement = parseRequirement(text);
    if (typeof requirement === "boolean") return requirement;
    if (requirement) {
      const names = requirement.map(({ name }) => name);
      this.#checkNames(entry, "is required on a condition about", names, exists);
    } else {
      const fault = `has "${text}" for required, and counts as optional. Write TRUE, FALSE or CONDITIONAL (…).`;
      this.#warn(entry, "unexpected-value", fault);
    }
    return text.replace(/^conditional/i, "CONDITIONAL");
  }

  #flag(entry: Entry, key: string): boolean | undefined {
    const text = entry.fields.get(key) ?? "";
    return (
      parseFlag(text) ??
      this.#warn(entry, "unexpected-value", `has "${text}" for ${key}. Write TRUE or FALSE.`)
    );
  }

  #checkNames(entry: Entry, verb: string, names: readonly string[], exists: (name: string) => boolean): void {
    const missing = names.find((it) => !exists(it.toLowerCase()));
    if (missing === undefined) return;
    const message = `"${entry.name}" ${verb} "${missing}", which is not there.`;
    this.draft.report("info", "unknown-name", message, entry.place);
  }

  #warn({ name, place }: Entry, code: string, fault: string): undefined {
    return this.draft.report("warning", code, `"${name}" ${fault}`, place);
  }
}

function rowsOfData({ name, text }: SourceFile): InputError {
  const what = /\S\n+./.test(text)
    ? "looks like rows of data, and not like a data model"
    : "is no data model";
  const message = `This file ${what}. A model's header has entity, table, column and type.`;
  return new InputError("other-format", message, { file: name });
}

export function readAnvil(files: readonly SourceFile[]): ReadResult {
  const draft = new SchemaDraft();
  const models: DataModel[] = [];
  const others: SourceFile[] = [];
  for (const file of files) {
    const isJson = /^\s*(?:[{[]|\/[/*])/.test(file.text);
    const model = readTsvModel(file, draft) ?? (isJson ? readJsonModel(file, draft) : undefined);
    if (model) models.push(model);
    else others.push(file);
  }
  if (!models[0]) throw rowsOfData(files[0]!);
  for (const { name } of others)
    draft.report("info", "data-left-out", "This file is left out: it has no model's header.", { file: name });

  const reader = new ModelReader(models, draft);
  for (const { tables } of models) for (const table of tables) reader.addTable(table);
  const { fields } = models[0];
  return draft.finish('a list of "tables", or rows whose entity is Table', {
    name: fields.get("name"),
    note: fields.get("description"),
    settings: settingsOf(fields, "name", "description"),
  });
}
