/** Names what a schema has and an ORM has no words for. */
import { subjectOf } from "@/lib/engines/ddl/dialect";
import { describeIndex, describeKey } from "@/lib/engines/ddl/fit-features";
import { Losses } from "@/lib/engines/ddl/losses";
import { describeEnd } from "@/lib/schema/elements";
import type { Column, Index, Key, Reference, Schema, Table } from "@/lib/schema/model";

export type Finder = (schema: Schema) => string[];

export const ofTables =
  (test: (table: Table) => unknown): Finder =>
  ({ tables }) =>
    tables.filter(test).map((it) => subjectOf(it));
export const ofColumns =
  (test: (column: Column) => unknown): Finder =>
  ({ tables }) =>
    tables.flatMap((table) => table.columns.filter(test).map(({ name }) => subjectOf(table, name)));
export const ofIndexes =
  (test: (index: Index) => unknown): Finder =>
  ({ tables }) =>
    tables.flatMap((table) => table.indexes.filter(test).map((it) => describeIndex(table, it)));
export const ofKeys =
  (test: (key: Key) => unknown): Finder =>
  ({ tables }) =>
    tables.flatMap((table) =>
      [table.primaryKey ?? [], table.uniqueKeys]
        .flat()
        .filter(test)
        .map((it) => describeKey(table, it)),
    );
export const ofReferences =
  (test: (reference: Reference) => unknown): Finder =>
  ({ references }) =>
    references.filter(test).map(({ from }) => describeEnd(from));
export const either =
  (...finders: Finder[]): Finder =>
  (schema) =>
    finders.flatMap((find) => find(schema));

const FINDERS = {
  views: ({ views }) => views.map((it) => subjectOf(it)),
  sequences: ({ sequences }) => sequences.map((it) => subjectOf(it)),
  domains: ({ domains }) => domains.map((it) => subjectOf(it)),
  "routines, triggers or other SQL": ({ sqlObjects }) =>
    sqlObjects.map((it) => `${it.kind} ${subjectOf(it)}`),
  schemas: ofTables(({ schema }) => schema),
  partitioning: ofTables((it) => it.partitionBy ?? it.partitionOf),
  inheritance: ofTables(({ inherits }) => inherits?.length),
  "table options": ofTables((it) => it.options ?? it.unlogged),
  records: ofTables(({ records }) => records),
  checks: ({ tables }) =>
    tables.flatMap((table) => table.checks.map((it) => subjectOf(table, it.name ?? it.expression))),
  "exclusion constraints": ofTables(({ exclusions }) => exclusions?.length),
  "generated columns": ofColumns(({ generated }) => generated),
  "identity options": ofColumns(({ identity }) => identity?.always ?? identity?.options),
  collations: ofColumns(({ collation }) => collation),
  "ON UPDATE for columns": ofColumns(({ onUpdate }) => onUpdate),
  "column options": ofColumns((it) => it.options ?? it.defaultName ?? it.notNullName),
  "index methods": ofIndexes(({ method }) => method),
  "descending indexes": ofIndexes(({ parts }) => parts.some(({ descending }) => descending)),
  "operator classes": ofIndexes(({ parts }) => parts.some(({ operatorClass }) => operatorClass)),
  "prefix lengths": ofIndexes(({ parts }) => parts.some(({ prefixLength }) => prefixLength)),
  "collations or null order in indexes": ofIndexes(({ parts }) =>
    parts.some((it) => it.collation ?? it.nulls),
  ),
  "included columns": either(
    ofIndexes(({ include }) => include),
    ofKeys(({ include }) => include),
  ),
  "NULLS NOT DISTINCT": either(
    ofIndexes((it) => it.nullsNotDistinct),
    ofKeys((it) => it.nullsNotDistinct),
  ),
  "index options": either(
    ofIndexes(({ options }) => options),
    ofKeys((it) => it.options ?? it.parts ?? it.withoutOverlaps),
  ),
  "deferrable constraints": either(
    ofKeys(({ deferrable }) => deferrable),
    ofReferences(({ deferrable }) => deferrable),
  ),
  "foreign key options": ofReferences(
    (it) => it.matchFull ?? it.period ?? it.notValid ?? it.notEnforced ?? it.onDeleteColumns,
  ),
} satisfies Record<string, Finder>;

/** Partial indexes and those on expressions are not here, since a writer that lacks them must change the index. */
export type OrmFeature = keyof typeof FINDERS;

export class OrmLosses extends Losses {
  constructor(private readonly label: string) {
    super();
  }

  /** `what` is plural, as in "composite foreign keys". */
  lacks(what: string, subject: string): undefined {
    this.gather(
      `no-${what.toLowerCase().replace(/\W+/g, "-")}`,
      `Left out, since ${this.label} has no ${what}`,
      subject,
    );
  }

  /** Reports each feature that the schema uses, but for those that the writer `holds` or reports itself. */
  loseAllBut(holds: readonly OrmFeature[], schema: Schema): void {
    for (const [feature, find] of Object.entries(FINDERS) as [OrmFeature, Finder][])
      if (!holds.includes(feature)) for (const subject of find(schema)) this.lacks(feature, subject);
  }
}
