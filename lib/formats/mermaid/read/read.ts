import { subjectOf } from "@/lib/engines/ddl/dialect";
import { Losses } from "@/lib/engines/ddl/losses";
import { refuseTooManyTables } from "@/lib/engines/script/findings";
import { InputError, isInputError } from "@/lib/schema/diagnostics";
import { flag } from "@/lib/schema/fields";
import { junctionOf } from "@/lib/schema/junction";
import { ENGINE_IDS, type Reference, type TableGroup } from "@/lib/schema/model";
import { freeName, nameKey, qualifiedName, type QualifiedName } from "@/lib/schema/names";
import { SourceText } from "@/lib/structured/source-text";
import { parseYaml } from "@/lib/structured/yaml";
import { SchemaDraft, type DraftTable } from "../../exchange/draft";
import type { ReadResult, SourceFile } from "../../format";
import { findDiagrams } from "../diagrams";
import { Additions } from "./additions";
import { Linker, type Line, type Link } from "./links";
import { parseDiagram, type Diagram } from "./parse";
import { Scanner } from "./scanner";
import { keyOf, Sketches, type Field, type Sketch } from "./tables";

const NO_DIAGRAM =
  "This has no Mermaid erDiagram. A diagram starts with that word, in a file of its own or in a fenced block of Markdown.";

export function readMermaid(files: readonly SourceFile[]): ReadResult {
  const draft = new SchemaDraft();
  const findings = new Losses();
  const diagrams = files.flatMap((file) => diagramsOf(file, draft));
  if (diagrams.length === 0) throw new InputError("no-tables", NO_DIAGRAM, { file: files[0]?.name });

  const sketches = new Sketches(diagrams);
  refuseTooManyTables(sketches.tables.size);
  const tables = [...sketches.tables.values()];
  const additions = new Additions(findings);
  const empty = tables.filter(({ fields }) => fields.size === 0);
  const links = new Linker(tables, additions, findings).link(linesOf(diagrams, sketches, findings));
  // A table needs a column, and one that has only its foreign keys is not what an entity stands for.
  for (const table of empty) additions.keyOf(table);
  for (const link of links) addReference(link, sketches, draft, findings);
  const referring = new Set(links.flatMap(({ from }) => from));
  for (const table of tables) draft.addTable(tableOf(table, referring, findings), table.place);
  for (const type of sketches.enums.values()) draft.addEnum(type, {});
  for (const { severity, code, message } of findings.diagnostics) draft.report(severity, code, message);

  const first = <Key extends keyof Diagram>(key: Key) => diagrams.find((it) => it[key])?.[key];
  const direction = first("direction");
  return draft.finish("an entity after the word erDiagram", {
    name: first("title"),
    note: first("description"),
    engine: ENGINE_IDS.find((id) => diagrams.every(({ comments }) => comments.includes(`engine: ${id}`))),
    settings: direction && /BT|LR|RL/.test(direction) ? { mermaid_direction: direction } : undefined,
    groups: groupsOf(tables),
  });
}

function diagramsOf(file: SourceFile, draft: SchemaDraft): Diagram[] {
  const source = new SourceText(file);
  return Array.from(findDiagrams(file.text), (text) => {
    const diagram = parseDiagram(new Scanner(source, text), (...fault) => draft.report("warning", ...fault));
    const place = source.placeAt(text.offset);
    try {
      const front = parseYaml({ name: file.name, text: text.frontMatter ?? "" });
      diagram.title = front.get("title").text() || diagram.title;
      if (!front.get("config").isEmpty)
        draft.report(
          "loss",
          "mermaid-config",
          "The diagram's theme and layout settings are left out.",
          place,
        );
    } catch (error) {
      if (!isInputError(error)) throw error;
      draft.report("warning", error.code, `This diagram's front matter is left out. ${error.message}`, place);
    }
    return diagram;
  });
}

function linesOf(diagrams: readonly Diagram[], sketches: Sketches, findings: Losses): Line[] {
  return diagrams.flatMap(({ relationships }, diagram) =>
    relationships.flatMap((it) => {
      const [left, right] = [it.left, it.right].map(({ id }) => sketches.find(id));
      if (!left || !right) {
        const message = "Left out, since a reference cannot lead to a subgraph";
        if (!sketches.isEnum(it.left.id) && !sketches.isEnum(it.right.id))
          findings.gather("subgraph-relationship", message, `"${it.left.id}" to "${it.right.id}"`);
        return [];
      }
      const label = it.isDashed ? it.label.replace(/^inactive: /, "") : it.label;
      const sides = { left: { ...it.left, table: left }, right: { ...it.right, table: right } };
      return { ...it, ...sides, label, diagram, isInactive: label !== it.label };
    }),
  );
}

const nameOf = ({ schema, name }: QualifiedName) => qualifiedName(schema, name);

function addReference(link: Link, sketches: Sketches, draft: SchemaDraft, findings: Losses): void {
  const { line, child, parent, from, to, note } = link;
  const isManyToMany = child.isMany && parent.isMany;
  const endOf = (table: Sketch, fields: readonly Field[]) => ({
    table: nameOf(table),
    columns: fields.map(({ name }) => name),
  });
  const reference: Reference = {
    from: endOf(child.table, from),
    to: endOf(parent.table, to),
    cardinality: isManyToMany ? "many-to-many" : child.isMany || parent.isMany ? "many-to-one" : "one-to-one",
    note: note || undefined,
    inactive: flag(line.isInactive),
    settings: line.isDashed && !line.isInactive ? { mermaid_line: "dashed" } : undefined,
  };
  // The first row of a table that must refer to itself could not be inserted.
  if (!parent.isMany && !parent.isOptional && child.table !== parent.table)
    for (const { marks } of from) if (!marks.has("nullable")) marks.add("notNull");
  if (!child.isOptional || (isManyToMany && !parent.isOptional))
    findings.gather(
      "no-minimum-cardinality",
      'Left out, since a foreign key cannot demand it, is "at least one" between',
      `${subjectOf(parent.table)} and ${subjectOf(child.table)}`,
    );
  if (!isManyToMany || (from.length === to.length && from.some((it, at) => it !== to[at])))
    return draft.addReference(reference, line.place);

  const { table, references } = junctionOf(reference, {
    freeName,
    isTaken: (name) => sketches.tables.has(nameKey(name)) || draft.findTable(name) !== undefined,
    columnsOf: (end) => (end === reference.from ? from : to),
  });
  const message = "These tables are added for many-to-many relationships that a reference cannot hold";
  findings.gather("added-table", message, subjectOf(table), "info");
  draft.addTable(table, line.place);
  for (const it of references) draft.addReference(it, line.place);
}

function tableOf(table: Sketch, referring: ReadonlySet<Field>, findings: Losses): DraftTable {
  const fields = [...table.fields.values()];
  for (const field of fields)
    if (field.marks.has("foreign") && !referring.has(field))
      findings.gather(
        "unused-foreign-key",
        "These columns are marked FK, but no relationship says what they refer to",
        subjectOf(table, field.name),
      );
  return {
    ...nameOf(table),
    color: colorOf(table, findings),
    settings: table.alias ? { mermaid_alias: table.alias } : undefined,
    columns: fields.map(({ marks, ...column }) => ({
      ...column,
      notNull: flag(marks.has("notNull")),
      identity: marks.has("increment") ? {} : undefined,
    })),
    primaryKey: { columns: keyOf(table).map(({ name }) => name) },
    uniqueKeys: fields.filter(({ marks }) => marks.has("unique")).map(({ name }) => ({ columns: [name] })),
  };
}

function colorOf(table: Sketch, findings: Losses): string | undefined {
  const styles = table.styles.flatMap((it) => it.replace(/[\s;]/g, "").split(",")).filter(Boolean);
  const last = (property: RegExp) =>
    styles.findLast((it) => property.test(it) && /:#(?:[\da-f]{3}){1,2}$/i.test(it));
  const taken = last(/^fill:/) ?? last(/^stroke:/);
  if (styles.some((it) => it !== taken))
    findings.gather("mermaid-style", "Styles other than one colour are left out of", subjectOf(table));
  return taken?.slice(taken.indexOf("#"));
}

function groupsOf(tables: readonly Sketch[]): TableGroup[] {
  const groups = new Map<string, QualifiedName[]>();
  for (const table of tables) {
    if (!table.group) continue;
    if (!groups.has(table.group)) groups.set(table.group, []);
    groups.get(table.group)!.push(nameOf(table));
  }
  return Array.from(groups, ([name, members]) => ({ name, tables: members }));
}
