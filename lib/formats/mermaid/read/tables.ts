/** Merges the entities of all diagrams into tables, which the relationships may still add columns to. */
import { parseColumnType } from "@/lib/schema/column-type";
import type { Place } from "@/lib/schema/diagnostics";
import type { Column, Enum } from "@/lib/schema/model";
import { freeName, nameKey, qualifiedName, type QualifiedName } from "@/lib/schema/names";
import { wordsOf } from "../../orm/names";
import { splitComment, type Mark } from "../comment-marks";
import { decode } from "../entity-codes";
import type { Attribute } from "./attributes";
import type { Diagram, Entity } from "./parse";
import { inlineValues, knownType } from "./types";

export interface Field extends Pick<Column, "name" | "type" | "note" | "settings"> {
  readonly marks: Set<Mark>;
}

export interface Sketch extends QualifiedName {
  readonly place: Place;
  readonly fields: Map<string, Field>;
  /** The text that Mermaid shows, where that is not the name. */
  alias?: string;
  group?: string;
  readonly styles: string[];
}

const TEXT = parseColumnType("text");

function nameOf(text: string): QualifiedName {
  const dot = text.lastIndexOf(".");
  const isQualified = dot > 0 && /^\S/.test(text.slice(dot + 1));
  return isQualified
    ? qualifiedName(decode(text.slice(0, dot)), decode(text.slice(dot + 1)))
    : { name: decode(text) };
}

/** In `p[Person]` the alias is the name. In `order_items["Order items"]` and `users["利用者"]` it is a caption. */
function isNamedByAlias({ id, alias = "" }: Entity): boolean {
  if (!/^[\w .-]+$/.test(alias) || !/^\w+$/.test(id)) return false;
  return alias.includes(".") || id.length <= 3 || (!alias.includes(" ") && !isRespelled(id, alias));
}

const isRespelled = (a: string, b: string) => wordsOf(a).join("") === wordsOf(b).join("");

/** prisma-erd-generator draws an enum as an entity whose attributes are its values, each written twice. */
function enumEntities({ entities, relationships }: Diagram): Set<string> {
  const isValue = ({ type, name, marks }: Attribute) => type === name && marks.size === 0 && !knownType(type);
  const named = relationships.filter(({ label }) => /^enum:\w+$/.test(label)).map(({ right }) => right.id);
  const shaped = [...entities.values()].filter(({ attributes }) => attributes.every(isValue));
  return new Set([...named, ...shaped.map(({ id }) => id)].filter((id) => entities.get(id)!.attributes[0]));
}

/** Mermaid draws `id int` as readily as `int id`, so some diagrams have all their attributes that way round. */
function isNameFirst(attributes: readonly Attribute[]): boolean {
  const sample = attributes.slice(0, 200);
  const share = (part: "name" | "type") => sample.filter((it) => knownType(it[part])).length / sample.length;
  return sample.length > 1 && share("type") < 0.5 && share("name") > 0.7;
}

export class Sketches {
  readonly tables = new Map<string, Sketch>();
  readonly enums = new Map<string, Enum>();
  /** The aliases that are names, by id. */
  readonly #names = new Map<string, string>();
  readonly #byId = new Map<string, Sketch>();
  readonly #enumIds = new Set<string>();
  readonly #types = new Map<string, Column["type"] | undefined>();

  constructor(diagrams: readonly Diagram[]) {
    for (const diagram of diagrams) this.#addEnums(diagram);
    const ids = new Set(diagrams.flatMap(({ entities }) => [...entities.keys()]));
    for (const { entities } of diagrams)
      for (const entity of entities.values())
        if (isNamedByAlias(entity) && !ids.has(entity.alias!) && !this.#names.has(entity.id)) {
          ids.add(entity.alias!);
          this.#names.set(entity.id, entity.alias!);
        }
    for (const diagram of diagrams) this.#addTables(diagram);
  }

  find(id: string): Sketch | undefined {
    return this.#byId.get(id);
  }

  isEnum(id: string): boolean {
    return this.#enumIds.has(id);
  }

  #addEnum(name: QualifiedName, values: readonly string[]): void {
    const key = nameKey(name);
    if (!this.enums.has(key)) this.enums.set(key, { ...name, values: values.map((it) => ({ name: it })) });
  }

  #addEnums(diagram: Diagram): void {
    for (const comment of diagram.comments) {
      const [, name, values] = /^enum ([^:]+): (.*)/.exec(comment) ?? [];
      if (name && values) this.#addEnum(nameOf(name), values.split(", ").map(decode));
    }
    for (const id of enumEntities(diagram)) {
      this.#enumIds.add(id);
      this.#addEnum(
        nameOf(id),
        diagram.entities.get(id)!.attributes.map(({ name }) => name),
      );
    }
  }

  #addTables({ entities, subgraphs, classStyles }: Diagram): void {
    const own = [...entities.values()].filter(
      ({ id, attributes }) => !this.isEnum(id) && (attributes.length > 0 || !subgraphs.has(id)),
    );
    const all = own.flatMap(({ attributes }) => attributes);
    const isSwapped = isNameFirst(all.filter(({ type }) => !this.enums.has(type)));
    const hasComment = (pattern: RegExp) => all.some(({ comment = "" }) => pattern.test(comment));
    // A diagram that marks what may be null says by that that the rest may not, and the other way round.
    const marksNullable = all.some((it) => it.isOptional) || hasComment(/^(?:❓|🗝)/u);
    const marksNotNull = hasComment(/^(?:\{NOT_NULL\}|not null(?:;|$))/);

    for (const entity of own) {
      const table = this.#tableOf(entity);
      for (const name of entity.classes) table.styles.push(classStyles.get(name) ?? "");
      for (const style of entity.styles) table.styles.push(style);
      for (const given of entity.attributes) {
        const field = this.#fieldOf(
          table,
          isSwapped ? { ...given, name: given.type, type: given.name } : given,
        );
        const { marks } = field;
        if (given.isOptional || (marksNotNull && !marks.has("notNull"))) marks.add("nullable");
        if (marksNullable && !marks.has("nullable")) marks.add("notNull");
        const known = table.fields.get(field.name);
        for (const mark of known?.marks ?? []) marks.add(mark);
        table.fields.set(field.name, { ...(known ?? field), marks, note: known?.note ?? field.note });
      }
    }
  }

  #tableOf({ id, alias, group, place }: Entity): Sketch {
    const name = nameOf(this.#names.get(id) ?? id);
    const table: Sketch = this.tables.get(nameKey(name)) ?? { ...name, place, fields: new Map(), styles: [] };
    this.tables.set(nameKey(name), table);
    this.#byId.set(id, table);
    if (alias && alias !== id && !this.#names.has(id)) table.alias ??= decode(alias);
    table.group ??= group;
    return table;
  }

  #fieldOf(table: Sketch, { name, type, marks: keys, comment = "" }: Attribute): Field {
    const { marks: more, rest } = splitComment(comment);
    const marks = new Set([...keys, ...more]);
    // mermerd lists an enum's values as <a,b> before the comment.
    const [, listed, after = rest] = /^<([^<>,]+,[^<>]+)>(.*)/s.exec(rest) ?? [];
    const values = listed?.split(",") ?? inlineValues(type, rest);
    const note = decode(!listed && values && /^enum$/i.test(type) ? "" : after.trim()) || undefined;
    if (values && !table.fields.has(name)) {
      const isNamed = /^(?!enum)\w+$/i.test(type) && !knownType(type);
      const own = isNamed
        ? type
        : freeName(`${table.name}_${name}`.replace(/\W/g, "_"), (it) => this.enums.has(it));
      this.#addEnum({ name: own }, values);
      return { name, type: parseColumnType(own), marks, note };
    }
    const found = this.#typeOf(type);
    return { name, type: found ?? TEXT, marks, note, settings: found ? undefined : { mermaid_type: type } };
  }

  #typeOf(text: string): Column["type"] | undefined {
    if (!this.#types.has(text)) {
      const type = parseColumnType(text);
      const isEnum = this.enums.has(nameKey(qualifiedName(type.schema, type.name)));
      this.#types.set(text, isEnum ? type : knownType(text));
    }
    return this.#types.get(text);
  }
}

export const keyOf = ({ fields }: Sketch) => [...fields.values()].filter(({ marks }) => marks.has("primary"));
