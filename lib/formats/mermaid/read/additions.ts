/** What a reference needs and a diagram may lack. Everything that is added is reported. */
import { subjectOf } from "@/lib/engines/ddl/dialect";
import type { Losses } from "@/lib/engines/ddl/losses";
import { parseColumnType, type ColumnType } from "@/lib/schema/column-type";
import { freeName } from "@/lib/schema/names";
import { singular, wordsOf } from "../../orm/names";
import { fieldsNamed } from "./labels";
import { keyOf, type Field, type Sketch } from "./tables";

const INTEGER = parseColumnType("integer");

/** A column that refers to a serial one does not count by itself. */
function referringType(type: ColumnType): ColumnType {
  if (!/^(?:small|big)?serial$/i.test(type.spelling)) return type;
  return /^serial/i.test(type.spelling) ? INTEGER : parseColumnType(type.spelling.replace(/serial/i, "int"));
}

export class Additions {
  constructor(private readonly findings: Losses) {}

  /** The primary key. Failing that, a column that is named like one becomes it, or else `id` is added. */
  keyOf(table: Sketch, referring?: Field): Field[] {
    const key = keyOf(table);
    if (key.length > 0) return key;
    const own = singular(wordsOf(table.name)).join("");
    const named = (name: string) =>
      [...table.fields.values()].find((it) => it !== referring && wordsOf(it.name).join("") === name);
    const shared = referring && wordsOf(referring.name).join("");
    const found = [shared ?? [], "id", `${own}id`, `id${own}`, `${own}key`].flat().map(named).find(Boolean);
    const field = found ?? this.#add(table, "id", referring?.type ?? INTEGER);
    field.marks.add("primary");
    const message = found
      ? "These columns are made primary keys, since relationships need one and none is marked"
      : "These primary keys are added, since their entities have none";
    this.findings.gather(
      found ? "assumed-key" : "added-key",
      message,
      subjectOf(table, field.name),
      "warning",
    );
    return [field];
  }

  /** `user_id`, or `reviews_user_id` for a second relationship whose label is "reviews". */
  foreignKey(child: Sketch, parent: Sketch, key: readonly Field[], label: string): Field[] {
    const isCamel = [...child.fields.keys()].some((name) => /^[a-z]+[A-Z]/.test(name));
    const spelled = (words: readonly string[]) =>
      isCamel ? words.join(" ").replace(/ (.)/gu, (_, it: string) => it.toUpperCase()) : words.join("_");
    const table = singular(wordsOf(parent.name));
    return key.map(({ name, type }) => {
      const column = wordsOf(name);
      const words = column.join("").startsWith(table.join("")) ? column : [...table, ...column];
      const plain = child === parent ? ["parent", ...column] : words;
      const isTaken = fieldsNamed(child, [spelled(plain)]) !== undefined;
      const wanted = spelled(isTaken ? [...wordsOf(label).slice(0, 3), ...words] : plain);
      return this.column(child, wanted || name, type);
    });
  }

  column(table: Sketch, wanted: string, type = INTEGER): Field {
    const field = this.#add(table, wanted, referringType(type));
    const message = "These columns are added, since no attribute fits their relationships";
    this.findings.gather("added-column", message, subjectOf(table, field.name), "warning");
    return field;
  }

  #add(table: Sketch, wanted: string, type: ColumnType): Field {
    const name = freeName(wanted, (it) => table.fields.has(it));
    const field: Field = { name, type, marks: new Set() };
    const others = name === "id" ? [...table.fields.values()] : [];
    if (others.length > 0) table.fields.clear();
    for (const it of [field, ...others]) table.fields.set(it.name, it);
    return field;
  }
}
