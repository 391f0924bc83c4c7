import { counted } from "@/lib/schema/diagnostics";
import type { Records } from "@/lib/schema/model";
import { columnAnchor } from "../addresses";
import type { ColumnEntry, ColumnPlace, EnumEntry, Link, TableEntry } from "../entries";
import { tableFacts } from "../facts";
import { type Content, joined, markup } from "./markup";
import { neighbourhood } from "./neighbourhood";
import { code, facts, type Linker, listing, part, sqlObjects, tag } from "./parts";

export const MOST_RECORDS = 100;
/** An enum that a thousand tables use would otherwise be repeated in full on every one's page. */
const MOST_VALUES = 30;

function columnRow(linker: Linker, table: TableEntry, entry: ColumnEntry) {
  const { name, type, notNull, note } = entry.column;
  const declared = entry.enum ?? entry.domain;
  const target = (place: ColumnPlace) =>
    markup`<span class="fact">refers to ${linker.columnLink(place)}</span> `;
  const attributes = [
    entry.primary ? tag("primary key", "key") : notNull && tag("not null"),
    entry.unique && tag("unique"),
    entry.targets.map(target),
    facts([...(entry.default ? [{ label: "default", code: entry.default }] : []), ...entry.facts]),
  ];
  const spelling = code(type.spelling);
  return {
    id: columnAnchor(table, name),
    cells: [name, declared ? linker.link(declared, spelling) : spelling, attributes, linker.note(note)],
  };
}

export function enumValues(linker: Linker, values: EnumEntry["values"]): Content {
  if (!values.some(({ note }) => note))
    return markup`<ul class="values">${values.map(({ name }) => markup`<li><code>${name}</code></li>`)}</ul>`;
  const rows = values.map(({ name, note }) => ({ cells: [code(name), linker.note(note, 4)] }));
  return listing("named", ["Value", "Note"], rows);
}

function usedEnum(linker: Linker, entry: EnumEntry): Content {
  const { values } = entry;
  return markup`<h3>${linker.link(entry)}</h3>
    ${enumValues(linker, values.slice(0, MOST_VALUES))}
    ${values.length > MOST_VALUES && markup`<p>${linker.link(entry, `All ${counted(values.length, "value")}`)}</p>`}`;
}

function links(linker: Linker, here: TableEntry, list: readonly Link[]): Content {
  const end = (table: TableEntry, columns: readonly string[]): Content => {
    const names = columns.length === 1 ? columns[0]! : `(${columns.join(", ")})`;
    return table === here ? names : linker.link(table, `${table.title}.${names}`);
  };
  const rows = list.map(({ from, to, reference, facts: more }) => ({
    cells: [
      end(from, reference.from.columns),
      from === to
        ? linker.link(to, [to.title, ".", end(to, reference.to.columns)])
        : end(to, reference.to.columns),
      [tag(reference.cardinality.replaceAll("-", " ")), facts(more)],
      reference.name && markup`<span class="aside">${reference.name}</span>`,
      linker.note(reference.note, 4),
    ],
  }));
  return listing("links", ["From", "To", "Attributes", "Name", "Note"], rows);
}

function records({ columns, rows }: Records): Content {
  const shown = rows.slice(0, MOST_RECORDS);
  const cell = ({ kind, value }: Records["rows"][number][number]) =>
    markup`<td>${kind === "string" ? value : code(value)}</td>`;
  return markup`<div class="note"><div class="scroller" tabindex="0"><table>
    <thead><tr>${columns.map((name) => markup`<th scope="col">${name}</th>`)}</tr></thead>
    <tbody>${shown.map((row) => markup`<tr>${row.map(cell)}</tr>`)}</tbody>
  </table></div>
  ${rows.length > shown.length && markup`<p>The first ${String(shown.length)} of ${counted(rows.length, "row")}.</p>`}</div>`;
}

export function tableLead(linker: Linker, { table, columns, parents }: TableEntry): Content {
  const family = joined(
    parents.map((parent) => linker.link(parent)),
    ", ",
  );
  return [
    facts([{ label: counted(columns.length, "column") }]),
    parents.length > 0 &&
      markup`<span class="fact">${table.partitionOf ? "partition of" : "inherits"} ${family}</span> `,
    facts(tableFacts(table)),
  ];
}

export function tableBody(linker: Linker, entry: TableEntry): Content {
  const { table, enums, references, referencedBy } = entry;
  const columns = entry.columns.map((column) => columnRow(linker, entry, column));
  const children = entry.children.map((child) => ({
    cells: [linker.link(child), code(child.table.partitionOf?.bound)],
  }));
  return [
    part("Columns", listing("named columns", ["Name", "Type", "Attributes", "Note"], columns)),
    part("Keys, indexes and checks", linker.constraints(entry.constraints)),
    part("Enum values", enums.length > 0 && enums.map((item) => usedEnum(linker, item))),
    part("Neighbours", neighbourhood(entry, linker.addresses)),
    part("References", links(linker, entry, references)),
    part("Referenced by", links(linker, entry, referencedBy)),
    part(table.partitionBy ? "Partitions" : "Inherited by", listing("named", ["Table", "Bounds"], children)),
    part("Triggers, policies and rules", sqlObjects(entry.sqlObjects)),
    part("Records", table.records?.map(records)),
  ];
}
