/** What DBML has no declaration for. Each is one directive. */
import type { Domain, Namespace, Sequence, SqlObject, View } from "@/lib/schema/model";
import { noteLine, printNotedName } from "./declarations";
import { directive, ending, INDENT, paragraphs, section, setting } from "./layout";
import { quoteName, quoteNames, quoteNote, quoteQualified, quoteSql, quoteString, quoteValue } from "./quote";
import { printCheck, printIndex } from "./sections";

const HIDDEN = { hidden: true };
const noteSetting = (note?: string) => setting("note", note, quoteNote);
const sqlText = (sql: string) => quoteNote(`${sql}\n`, INDENT);

export function printNamespace({ name, note }: Namespace): string {
  return directive(`Schema ${quoteName(name)}${ending([noteSetting(note)])}`);
}

export function printSequence(sequence: Sequence): string {
  const settings = ending([
    setting("options", sequence.options, quoteSql),
    setting(
      "owned_by",
      sequence.ownedBy,
      ({ table, column }) => `${quoteQualified(table)}.${quoteName(column)}`,
    ),
    noteSetting(sequence.note),
  ]);
  return directive(`Sequence ${quoteQualified(sequence)}${settings}`);
}

export function printDomain(domain: Domain): string {
  const head = `Domain ${quoteQualified(domain)}${ending([
    setting("type", domain.type.spelling, quoteString),
    domain.notNull && "not null",
    setting("default", domain.default, quoteValue),
    setting("collation", domain.collation, quoteString),
    noteSetting(domain.note),
  ])}`;
  const checks = section(
    "checks",
    domain.checks.map((check) => printCheck(check, HIDDEN)),
  );
  return directive(checks ? paragraphs(head, [[checks]]) : head);
}

export function printView(view: View): string {
  const settings = ending([
    view.materialized && "materialized",
    setting("columns", view.columns, quoteNames),
    setting("options", view.options, quoteSql),
  ]);
  const notes = Object.entries(view.columnNotes ?? {}).map(([name, note]) =>
    printNotedName({ name, note }, INDENT + INDENT),
  );
  return directive(
    paragraphs(`View ${quoteQualified(view)}${settings}`, [
      [sqlText(view.query)],
      [section("columns", notes)],
      [
        section(
          "indexes",
          (view.indexes ?? []).map((index) => printIndex(index, HIDDEN)),
        ),
      ],
      [noteLine(view.note)],
    ]),
  );
}

export function printSqlObject(object: SqlObject): string {
  const settings = ending([`engine: ${object.engine}`, setting("on", object.table, quoteQualified)]);
  return directive(
    paragraphs(`Sql ${quoteName(object.kind)} ${quoteQualified(object)}${settings}`, [[sqlText(object.sql)]]),
  );
}
