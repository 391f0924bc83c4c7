import { meaningOf } from "@/lib/engines/types/meaning";
import { parseColumnType, type ColumnType } from "@/lib/schema/column-type";
import type { Enum } from "@/lib/schema/model";
import { freeName } from "@/lib/schema/names";
import type { SchemaDraft } from "../exchange/draft";
import { DATA_TYPES, type DataModel, type ModelColumn } from "./data-model";

const typeNamed = (name: string) =>
  parseColumnType(/^[A-Za-z_]\w*$/.test(name) ? name : `"${name.replaceAll('"', '""')}"`);
const isBuiltIn = (type: ColumnType) => meaningOf(type, undefined).kind !== "unknown";

/** Gives columns their types, and the draft an enum for each list of values. */
export class ColumnTypes {
  /** Each enum's values, as JSON. */
  readonly #enums = new Map<string, string>();
  readonly #tables: Set<string>;

  constructor(
    models: readonly DataModel[],
    private readonly draft: SchemaDraft,
  ) {
    this.#tables = new Set(models.flatMap(({ tables }) => tables.map(({ name }) => name)));
    for (const it of models.flatMap(({ enums }) => enums)) this.#add(it);
  }

  of(column: ModelColumn, table: string): ColumnType {
    if (column.values?.length) return this.#enumOf(column, table);
    const given = column.fields.get("data_type")?.trim() ?? "";
    const standard = DATA_TYPES.find((it) => it.toLowerCase() === given.toLowerCase());
    if (this.#enums.has(given) && standard !== given) return typeNamed(given);
    if (standard) return typeNamed(standard.toLowerCase());
    // The first models have SQL's types.
    if (/^\w+(?:\(\d+(?:, ?\d+)?\))?$/.test(given) && isBuiltIn(parseColumnType(given)))
      return parseColumnType(given);
    const fault = column.values
      ? "is an enumeration with no values"
      : given
        ? `has the type "${given}", which is neither an enum of the model nor one of ${DATA_TYPES.join(", ")}`
        : "has no type";
    const message = `"${table}.${column.name}" ${fault}. It is read as a string.`;
    this.draft.report("warning", "unknown-type", message, column.place);
    return typeNamed("string");
  }

  /** Columns of one name share an enum if they have the same values. */
  #enumOf(column: ModelColumn, table: string): ColumnType {
    const values = column.values!.map((name) => ({ name }));
    const listing = JSON.stringify(values);
    const isTaken = (name: string) =>
      this.#tables.has(name) || isBuiltIn(typeNamed(name)) || (this.#enums.get(name) ?? listing) !== listing;
    const name = isTaken(column.name) ? freeName(`${table}_${column.name}`, isTaken) : column.name;
    this.#add({ name, values }, column);
    return typeNamed(name);
  }

  #add(type: Enum, column?: ModelColumn): void {
    const listing = JSON.stringify(type.values);
    if (this.#enums.get(type.name) === listing) return;
    this.#enums.set(type.name, listing);
    this.draft.addEnum(type, column?.place ?? {});
  }
}
