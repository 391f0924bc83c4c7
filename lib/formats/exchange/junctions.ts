import { describeEnd } from "@/lib/schema/elements";
import { parseColumnType } from "@/lib/schema/column-type";
import { junctionOf } from "@/lib/schema/junction";
import type { Schema } from "@/lib/schema/model";
import { freeName, nameKey } from "@/lib/schema/names";
import type { FormatLosses } from "./losses";

const UNDER_SERIAL = new Map([
  ["smallserial", "smallint"],
  ["serial", "integer"],
  ["bigserial", "bigint"],
]);

/** The schema with only references that are foreign keys: a many-to-many one becomes a junction table. */
export function withForeignKeysOnly(schema: Schema, losses: FormatLosses): Schema {
  const tables = new Map(schema.tables.map((it) => [nameKey(it), it]));
  const references = schema.references.flatMap((reference) => {
    const subject = describeEnd(reference.from);
    if (reference.inactive) return losses.lacks("inactive references", subject) ?? [];
    if (subject === describeEnd(reference.to))
      return losses.lacks("references from columns to themselves", subject) ?? [];
    const columnsOf = ({ table, columns }: typeof reference.from) =>
      columns.flatMap((name) => tables.get(nameKey(table))?.columns.find((it) => it.name === name) ?? []);
    if ([reference.from, reference.to].some((end) => columnsOf(end).length < end.columns.length))
      return losses.lacks("references to tables outside the file", subject) ?? [];
    if (reference.cardinality !== "many-to-many") return reference;
    const junction = junctionOf(reference, {
      freeName,
      isTaken: (name) => tables.has(nameKey(name)),
      columnsOf: (end) =>
        columnsOf(end).map(({ name, type }) => ({
          name,
          type: parseColumnType(UNDER_SERIAL.get(type.spelling.toLowerCase()) ?? type.spelling),
        })),
    });
    tables.set(nameKey(junction.table), junction.table);
    losses.gather("junction-table", "These many-to-many references are written as junction tables", subject);
    return junction.references;
  });
  return { ...schema, tables: [...tables.values()], references };
}
