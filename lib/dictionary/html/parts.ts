/** What the pages are made of. */
import { hexColor } from "@/lib/diagram/palette";
import type { SqlObject } from "@/lib/schema/model";
import { type Addresses, addressOf, columnAnchor } from "../addresses";
import { titleOf } from "../dictionary";
import type { ColumnPlace, Constraint, Dictionary, Entry, Fact } from "../entries";
import { type Content, escapeHtml, type Markup, markup } from "./markup";
import { renderNote } from "./note";

export const code = (text: string | undefined) => text && markup`<code>${text}</code>`;
export const sql = (text: string) => markup`<pre tabindex="0"><code>${text}</code></pre>`;
export const tag = (text: string, tone = "") => markup`<span class="tag ${tone}">${text}</span> `;

export const facts = (list: readonly Fact[]) =>
  list.map((fact) => markup`<span class="fact">${fact.label}${fact.code && [" ", code(fact.code)]}</span> `);

/** An attribute, since the static site's policy allows no inline style. */
export function swatch(color: string | undefined): Content {
  const fill = hexColor(color);
  return (
    fill &&
    markup`<svg class="swatch" viewBox="0 0 2 2" aria-hidden="true"><circle cx="1" cy="1" r="1" fill="${fill}"/></svg>`
  );
}

export const part = (heading: Content, content: Content) =>
  content && markup`<section><h2>${heading}</h2>${content}</section>`;

const isEmpty = (content: Content): boolean => !content || (Array.isArray(content) && content.every(isEmpty));

interface Row {
  readonly id?: string;
  readonly cells: readonly Content[];
}

/** A table without the columns that are empty throughout, or nothing if it has no rows. */
export function listing(kind: string, headings: readonly string[], rows: readonly Row[]): Content {
  if (rows.length === 0) return undefined;
  const used = [...headings.keys()].filter((at) => rows.some(({ cells }) => !isEmpty(cells[at])));
  const row = ({ id, cells }: Row) =>
    markup`<tr${id && markup` id="${id}"`}>${used.map((at) => markup`<td>${cells[at]}</td>`)}</tr>`;
  return markup`<table class="listing ${kind}">
    <thead><tr>${used.map((at) => markup`<th scope="col">${headings[at]}</th>`)}</tr></thead>
    <tbody>${rows.map(row)}</tbody>
  </table>`;
}

export const sqlObjects = (objects: readonly SqlObject[]) =>
  objects.length > 0 &&
  objects.map(
    (object) =>
      markup`<details><summary>${tag(object.kind)}${code(titleOf(object))}</summary>${sql(object.sql)}</details>`,
  );

/** The parts that lead to other pages, as any note may. */
export class Linker {
  private readonly mentions = new Map<string, Entry>();
  private readonly notes = new Map<string, Markup>();

  constructor(
    readonly dictionary: Dictionary,
    readonly addresses: Addresses,
  ) {
    for (const entry of [...dictionary.enums, ...dictionary.views, ...dictionary.tables])
      this.mentions.set(escapeHtml(entry.title), entry);
  }

  link(entry: Entry, text: Content = entry.title): Markup {
    return markup`<a href="${addressOf(this.addresses, entry)}">${text}</a>`;
  }

  columnLink({ table, column }: ColumnPlace, text = `${table.title}.${column}`): Markup {
    return markup`<a href="${addressOf(this.addresses, table, columnAnchor(table, column))}">${text}</a>`;
  }

  /** `level` is that of its topmost headings. Code that names a table, a view or an enum leads to it. */
  note(text: string | undefined, level = 3): Content {
    if (!text?.trim()) return undefined;
    const key = level + text;
    const mention = (name: string) => {
      const entry = this.mentions.get(name);
      return entry && addressOf(this.addresses, entry);
    };
    if (!this.notes.has(key))
      this.notes.set(key, markup`<div class="note">${renderNote(text, { level, mention })}</div>`);
    return this.notes.get(key);
  }

  constraints(list: readonly Constraint[]): Content {
    const rows = list.map(({ kind, name, definition, note, facts: more }) => ({
      cells: [
        tag(kind, kind === "primary key" ? "key" : ""),
        [code(definition), more.length > 0 && markup`<div>${facts(more)}</div>`],
        name && markup`<span class="aside">${name}</span>`,
        this.note(note),
      ],
    }));
    return listing("constraints", ["Kind", "Definition", "Name", "Note"], rows);
  }
}
