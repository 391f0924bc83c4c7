/** dbdense.yaml: descriptions and lists of values, laid over a schema of any source as its notes. */
import { didYouMean } from "@/lib/dbml/suggest";
import { InputError, isInputError, type Diagnostic } from "@/lib/schema/diagnostics";
import { present } from "@/lib/schema/fields";
import type { Schema, Table, View } from "@/lib/schema/model";
import { nameKey, nameOfKey } from "@/lib/schema/names";
import type { DataNode } from "@/lib/structured/data-node";
import { parseYaml } from "@/lib/structured/yaml";
import type { ReadResult } from "../format";
import { groupedBy } from "../go/grouped";
import { refuseUndecodedText, type DecodedFile } from "../input/decode";
import { annotationOf, noteOf } from "./value-list";

/** Looking for a near name costs a pass over all of them. */
const MOST_SUGGESTIONS = 50;

/** What it says replaces what is there, so applying it again changes nothing. */
export function applySidecar(schema: Schema, file: DecodedFile): ReadResult {
  // A comment may be in any encoding.
  refuseUndecodedText([file], () => file.text.replace(/^\s*#.*/gm, ""));
  const root = parseYaml(file);
  if (!root.isEmpty && (root.kind !== "map" || root.get("entities").kind === "absent")) {
    const message = 'This is not a dbdense sidecar, which starts with "entities:".';
    throw new InputError("invalid-sidecar", message, root.place);
  }
  const overlay = new Overlay(schema);
  overlay.checkKeys(root, ["entities"]);
  for (const [name, entry] of root.get("entities").entries()) overlay.attempt(() => overlay.lay(name, entry));
  const { changed, diagnostics } = overlay;
  const current = <Entity extends Table | View>(it: Entity) => (changed.get(it) ?? it) as Entity;
  return {
    schema: { ...schema, tables: schema.tables.map(current), views: schema.views.map(current) },
    diagnostics,
  };
}

const descriptionOf = (entry: DataNode) => entry.get("description").text()?.trim() || undefined;
const only = <Item>(items: readonly Item[] = []) => (items.length === 1 ? items[0] : undefined);

class Overlay {
  readonly changed = new Map<Table | View, Table | View>();
  readonly diagnostics: Diagnostic[] = [];
  readonly #byKey: Map<string, Table | View>;
  readonly #byName: Map<string, (Table | View)[]>;

  constructor({ tables, views }: Schema) {
    this.#byKey = new Map([...views, ...tables].map((it) => [nameKey(it), it]));
    this.#byName = groupedBy([...this.#byKey.values()], ({ name }) => name.toLowerCase());
  }

  /** A bad entry costs only itself. */
  attempt(step: () => void): void {
    try {
      step();
    } catch (error) {
      if (!isInputError(error)) throw error;
      this.diagnostics.push({
        severity: "warning",
        code: error.code,
        message: error.message,
        ...error.place,
      });
    }
  }

  checkKeys(entry: DataNode, known: readonly string[]): void {
    for (const [key, value] of entry.entries())
      if (!known.includes(key))
        this.#warn("unknown-sidecar-key", `A sidecar has no "${key}" here.`, value, key, known);
  }

  lay(name: string, entry: DataNode): void {
    const found = this.#find(name);
    if (!found)
      return this.#warn(
        "unknown-table",
        `The source has no table or view "${name}".`,
        entry,
        name,
        this.#byKey.keys(),
      );
    this.checkKeys(entry, ["description", "fields"]);
    const entity = this.changed.get(found) ?? found;
    const notes = notesOf(entity);
    for (const [field, said] of entry.get("fields").entries())
      this.attempt(() => {
        const column = columnOf(entity, notes, field);
        if (column === undefined)
          return this.#warn(
            "unknown-column",
            `"${nameKey(entity)}" has no column "${field}".`,
            said,
            field,
            notes.keys(),
          );
        this.checkKeys(said, ["description", "values"]);
        const [old, values] = [annotationOf(notes.get(column)), said.get("values").texts()];
        const description = descriptionOf(said) ?? old.description;
        notes.set(column, noteOf({ description, values: values.length > 0 ? values : old.values }));
      });
    this.changed.set(
      found,
      withNotes(present({ ...entity, note: descriptionOf(entry) ?? entity.note }), notes),
    );
  }

  /** dbdense leaves the schema out where it reads only one, and some engines fold names to capitals. */
  #find(typed: string): Table | View | undefined {
    const { schema, name } = nameOfKey(typed);
    const namesakes = this.#byName.get(name.toLowerCase()) ?? [];
    return (
      this.#byKey.get(nameKey({ schema, name })) ??
      this.#byKey.get(nameKey({ name: typed })) ??
      only(namesakes.filter((it) => !schema || it.schema?.toLowerCase() === schema.toLowerCase()))
    );
  }

  #warn(code: string, fault: string, entry: DataNode, name: string, known: Iterable<string>): void {
    const advice = this.diagnostics.length < MOST_SUGGESTIONS ? didYouMean(name, known) : "";
    this.diagnostics.push({ severity: "warning", code, message: fault + advice, ...entry.keyPlace });
  }
}

type Notes = Map<string, string | undefined>;

function notesOf(entity: Table | View): Notes {
  if (!("query" in entity)) return new Map(entity.columns.map(({ name, note }) => [name, note]));
  const named = (entity.columns ?? []).map((name) => [name, undefined] as const);
  return new Map([...named, ...Object.entries(entity.columnNotes ?? {})]);
}

function columnOf(entity: Table | View, notes: Notes, field: string): string | undefined {
  if (notes.has(field)) return field;
  // Only its query tells the columns of a view that does not list them.
  if ("query" in entity && !entity.columns)
    return entity.query.split(/[^\p{L}\p{N}_$]+/u).find((it) => it === field);
  return only([...notes.keys()].filter((name) => name.toLowerCase() === field.toLowerCase()));
}

function withNotes(entity: Table | View, notes: Notes): Table | View {
  if (!("query" in entity))
    return { ...entity, columns: entity.columns.map((it) => present({ ...it, note: notes.get(it.name) })) };
  const written = [...notes].flatMap(([name, note]) => (note ? [[name, note] as const] : []));
  return written.length > 0 ? { ...entity, columnNotes: Object.fromEntries(written) } : entity;
}
