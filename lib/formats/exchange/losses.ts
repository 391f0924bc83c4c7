/** Names what a schema has and a file format has no words for, which may be as basic as a default or a note. */
import { subjectOf } from "@/lib/engines/ddl/dialect";
import { describeKey } from "@/lib/engines/ddl/fit-features";
import type { Schema } from "@/lib/schema/model";
import {
  either,
  ofColumns,
  ofIndexes,
  ofKeys,
  ofReferences,
  ofTables,
  OrmLosses,
  type Finder,
  type OrmFeature,
} from "../orm/losses";

const named = (items: readonly { name: string }[]) => items.map(({ name }) => `"${name}"`);
const ofUniqueKeys =
  (fits: (columns: number) => boolean): Finder =>
  ({ tables }) =>
    tables.flatMap((table) =>
      table.uniqueKeys.filter(({ columns }) => fits(columns.length)).map((it) => describeKey(table, it)),
    );

const FINDERS = {
  "NOT NULL": ({ tables }) =>
    tables.flatMap((table) =>
      table.columns
        .filter(({ name, notNull }) => notNull && !table.primaryKey?.columns.includes(name))
        .map(({ name }) => subjectOf(table, name)),
    ),
  defaults: ofColumns((it) => it.default),
  "auto-increment": ofColumns(({ identity }) => identity),
  "unique columns": ofUniqueKeys((columns) => columns === 1),
  "composite unique keys": ofUniqueKeys((columns) => columns > 1),
  indexes: ofIndexes(() => true),
  "partial indexes": ofIndexes(({ where }) => where),
  "index expressions": ofIndexes(({ parts }) => parts.some(({ kind }) => kind === "expression")),
  "index names": ofIndexes(({ name }) => name),
  "key names": ofKeys(({ name }) => name),
  "reference names": ofReferences(({ name }) => name),
  "check names": ({ tables }) =>
    tables.flatMap((table) => table.checks.flatMap(({ name }) => (name ? subjectOf(table, name) : []))),
  "referential actions": ofReferences((it) => it.onDelete ?? it.onUpdate),
  enums: ({ enums }) => enums.map((it) => subjectOf(it)),
  "table notes": ofTables(({ note }) => note),
  "column notes": ofColumns(({ note }) => note),
  "project notes": ({ name, note }) => (note ? [`"${name ?? "the project"}"`] : []),
  "reference notes": ofReferences(({ note }) => note),
  "notes on keys and indexes": either(
    ofIndexes(({ note }) => note),
    ofKeys(({ note }) => note),
  ),
  "notes on enums": ({ enums }) =>
    enums.filter((it) => it.note ?? it.values.some(({ note }) => note)).map((it) => subjectOf(it)),
  "notes on schemas": ({ namespaces }) => named(namespaces.filter(({ note }) => note)),
  groups: ({ groups }) => named(groups),
  "sticky notes": ({ stickyNotes }) => named(stickyNotes),
  "diagram views": ({ diagramViews }) => named(diagramViews),
  colours: either(
    ofTables(({ color }) => color),
    ofReferences(({ color }) => color),
  ),
} satisfies Record<string, Finder>;

export type Feature = OrmFeature | keyof typeof FINDERS;

export class FormatLosses extends OrmLosses {
  /** Reports each feature that the schema uses, but for those that the writer `holds` or reports itself. */
  override loseAllBut(holds: readonly Feature[], schema: Schema): void {
    super.loseAllBut(holds as readonly OrmFeature[], schema);
    // What an index has is not worth naming where the index itself is lost.
    const isMoot = (feature: string) =>
      feature !== "indexes" && /index/.test(feature) && !holds.includes("indexes");
    for (const [feature, find] of Object.entries(FINDERS) as [Feature, Finder][])
      if (!holds.includes(feature) && !isMoot(feature))
        for (const subject of find(schema)) this.lacks(feature, subject);
  }
}
