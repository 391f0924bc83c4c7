import { Losses } from "@/lib/engines/ddl/losses";
import { words } from "@/lib/engines/sql/words";
import type { Diagnostic } from "@/lib/schema/diagnostics";
import { present } from "@/lib/schema/fields";
import { areUnique, uniqueColumnLists } from "@/lib/schema/keys";
import { EMPTY_SCHEMA } from "@/lib/schema/model";
import { nameKey } from "@/lib/schema/names";
import type { XmlNode } from "@/lib/structured/xml";
import { SchemaDraft, type DraftTable } from "../exchange/draft";
import type { Reader } from "../format";
import { groupedBy } from "../go/grouped";
import type { FoundReference } from "../orm/assemble";
import { referencesOf } from "./associations";
import { codeName, LinqDocument, settingsOf } from "./document";
import { signaturesOf } from "./functions";
import { tableOf } from "./tables";

const FOR_LINQ_ONLY =
  words(`AccessModifier Modifier BaseType EntityBase Serialization ExternalMapping IsReadOnly
  IsDelayLoaded DeleteOnNull IsInheritanceDefault UpdateCheck`);
/** These say what holds without them. */
const NO_NEWS = /^(?:false|Public|None|Never|System\.Data\.Linq\.DataContext)$/;

function reportLosses(node: XmlNode, losses: Losses, owner = ""): void {
  const own = node.attributes.Member ?? node.attributes.Name ?? "";
  const subject = /^(?:Column|Association)$/.test(node.name) ? `${owner}.${own}` : own || owner;
  const lose = (what: string) =>
    losses.gather(
      "linq-only",
      `${what} is left out, since it only shapes LINQ to SQL's own code`,
      `"${subject}"`,
    );
  if (/^(?:Insert|Update|Delete)Function$/.test(node.name)) lose(`<${node.name}>`);
  for (const [name, value] of Object.entries(node.attributes))
    if (FOR_LINQ_ONLY.has(name) && !NO_NEWS.test(value)) lose(name);
  for (const child of node.children()) reportLosses(child, losses, subject);
}

/** `Cardinality="One"` is all that the file says of a unique constraint. */
function withUniqueKeys(table: DraftTable, leaving: readonly FoundReference[]): DraftTable {
  const uniqueKeys = [...(table.uniqueKeys ?? [])];
  const key = table.primaryKey?.columns.length ? table.primaryKey : undefined;
  for (const { from, cardinality } of leaving)
    if (cardinality && !areUnique(from.columns, uniqueColumnLists([key, ...uniqueKeys], [])))
      uniqueKeys.push({ columns: from.columns });
  return { ...table, uniqueKeys };
}

export const readLinq: Reader = (files) => {
  const [draft, losses] = [new SchemaDraft(), new Losses()];
  const diagnostics: Diagnostic[] = [];
  const documents = files.map((file) => new LinqDocument(file, diagnostics));
  let hasTables = false;
  const signatures = documents.flatMap((document) => {
    const tables = document.root.children("Table").flatMap((it) => tableOf(it, document) ?? []);
    const references = referencesOf(tables, document);
    const leaving = groupedBy(
      references.map((it) => it.reference),
      ({ from }) => nameKey(from.table),
    );
    for (const { table, node } of tables)
      draft.addTable(withUniqueKeys(table, leaving.get(nameKey(table)) ?? []), node.place);
    for (const { reference, place } of references) draft.addReference(reference, place);
    hasTables ||= tables.length > 0;
    reportLosses(document.root, losses);
    return signaturesOf(tables, document);
  });

  const { root, engine } = documents[0]!;
  const { Name, Class, ContextNamespace, EntityNamespace } = root.attributes;
  // For a database that is attached as a file, the name is that file's path.
  const name =
    Name?.split(/[\\/]/)
      .at(-1)!
      .replace(/\.[ms]df$/i, "") || undefined;
  const project = present({
    name,
    engine,
    settings: settingsOf({
      linq_context: codeName(Class) ?? name ?? "DataContext",
      linq_context_namespace: ContextNamespace || undefined,
      linq_entity_namespace: EntityNamespace || undefined,
    }),
    sqlObjects: [...new Map(signatures.map((it) => [it.sql, it])).values()],
  });
  diagnostics.push(...losses.diagnostics);
  if (!hasTables && signatures.length > 0) return { schema: { ...EMPTY_SCHEMA, ...project }, diagnostics };
  for (const { severity, code, message, ...place } of diagnostics)
    draft.report(severity, code, message, place);
  return draft.finish("a <Table> or a <Function> in its <Database>", project);
};
