/** The statements of an `erDiagram`. One that cannot be read costs its line. */
import type { Place } from "@/lib/schema/diagnostics";
import { decode } from "../entity-codes";
import { readAttributes, type Attribute, type Warn } from "./attributes";
import { excerpt, type Scanner } from "./scanner";

export interface Entity {
  /** As it is written, with its codes. So is the alias. */
  readonly id: string;
  readonly place: Place;
  alias?: string;
  /** The title of the subgraph that it is in. */
  group?: string;
  readonly attributes: Attribute[];
  readonly classes: string[];
  readonly styles: string[];
}

export interface End {
  readonly id: string;
  readonly isMany: boolean;
  readonly isOptional: boolean;
}

export interface Relationship {
  readonly left: End;
  readonly right: End;
  readonly isDashed: boolean;
  /** With its codes. */
  readonly label: string;
  readonly place: Place;
}

export interface Diagram {
  readonly entities: Map<string, Entity>;
  readonly relationships: Relationship[];
  readonly classStyles: Map<string, string>;
  readonly subgraphs: Set<string>;
  /** Without their `%%`. */
  readonly comments: string[];
  title?: string;
  description?: string;
  direction?: string;
}

const NAME = /"([^"\n]+)"|(?:(?!\s)[\w*.\u0080-\uffff-]){1,999}/y;
const ALIAS = /\[ *(?:"([^"\n]+)"|([^\]\n]{1,999})) *\]/y;
const IDS = "[^\\s,;]+(?: *, *[^\\s,;]+){0,999}";
const CLASSES = /::: *([\w-]+(?: *, *[\w-]+){0,99})/y;
const STYLE = new RegExp(`(style|classDef|class) +(${IDS}) +(?=\\w)([^\\n]*)`, "iy");

const ZERO_OR_MORE = String.raw`\}o|o\{|zero or (?:more|many)\b|0\+|many\(0\)|many\b(?!\()`;
const ONE_OR_MORE = String.raw`\}\||\|\{|one or (?:more|many)\b|1\+|many\(1\)`;
const ZERO_OR_ONE = String.raw`\|o|o\||zero or one\b|one or zero\b`;
const ONLY_ONE = String.raw`\|\||only one\b|one\b|1\b|u(?=[.|-])`;
const CARDINALITY = new RegExp(`(${ZERO_OR_MORE})|(${ONE_OR_MORE})|(${ZERO_OR_ONE})|${ONLY_ONE}`, "iy");
const LINE = /--|to\b|(\.\.|\.-|-\.|optionally to\b)/iy;
/** Mermaid takes one word where there are no quotes. People write several. */
const LABEL = /"([^"]{0,2000})"|(?:[^\n"{}|%;]{1,999}(?=\n|%%|;|$))|[^\s"]+/y;

const listOf = (text: string) => text.split(",").map((it) => it.trim());
const textOf = (name: RegExpExecArray) => name[1] ?? name[2]?.trim() ?? name[0];

export function parseDiagram(scanner: Scanner, warn: Warn): Diagram {
  const diagram: Diagram = {
    entities: new Map(),
    relationships: [],
    classStyles: new Map(),
    subgraphs: new Set(),
    comments: [],
  };
  const openGroups: string[] = [];
  const styled: RegExpExecArray[] = [];

  function takeRemark(): boolean {
    if (scanner.take(/\n|;|%%\{(?:(?!%%)[^]){0,9999}\}%%|erDiagram\b/y)) return true;
    const found = scanner.take(
      /%%(.*)|(?:accTitle *:|title +(?=[\w"][^\n{|]*(?:\n|$)))(.*)|accDescr *(?::(.*)|\{([^}]*)\}?)|direction +(TB|BT|LR|RL|TD)\b.*/iy,
    );
    if (!found) return false;
    const [, comment, title, description = found[4], , direction] = found;
    if (comment) diagram.comments.push(comment.trimStart());
    if (title) diagram.title = decode(title.trim());
    if (description) diagram.description = decode(description.trim().replace(/\n[ \t]+/g, "\n"));
    if (direction && openGroups.length === 0) diagram.direction = direction.toUpperCase();
    return true;
  }

  function takeSubgraph(): boolean {
    if (openGroups.length > 0 && scanner.take(/end(?![\w-]| *[{|}])/iy))
      return openGroups.pop() !== undefined;
    const found = scanner.take(/subgraph +(?:"([^"\n]+)"|([^\n["{|]+)(?![^\n[]))/iy);
    if (!found) return false;
    const title = scanner.take(ALIAS);
    diagram.subgraphs.add(textOf(found));
    openGroups.push(decode(textOf(title ?? found)));
    return true;
  }

  function takeEntity(): Entity | undefined {
    const { place } = scanner;
    const name = scanner.take(NAME);
    if (!name) return undefined;
    const [alias, classes] = [scanner.take(ALIAS), scanner.take(CLASSES)];
    return {
      id: textOf(name),
      place,
      alias: alias && textOf(alias),
      group: openGroups.at(-1),
      attributes: [],
      classes: classes ? listOf(classes[1]!) : [],
      styles: [],
    };
  }

  function declare(entity: Entity): Entity {
    const known = diagram.entities.get(entity.id) ?? entity;
    diagram.entities.set(entity.id, known);
    known.alias ??= entity.alias;
    known.group ??= entity.group;
    if (known !== entity) known.classes.push(...entity.classes);
    return known;
  }

  function takeRelationship(first: Entity, left: RegExpExecArray): boolean {
    const line = scanner.take(LINE);
    const right = line && scanner.take(CARDINALITY);
    const second = right && takeEntity();
    if (!second) return false;
    const label = scanner.take(/:/y) && scanner.take(LABEL);
    const endOf = (entity: Entity, [, zeroOrMore, oneOrMore, zeroOrOne]: RegExpExecArray): End => ({
      id: declare(entity).id,
      isMany: Boolean(zeroOrMore ?? oneOrMore),
      isOptional: Boolean(zeroOrMore ?? zeroOrOne),
    });
    diagram.relationships.push({
      left: endOf(first, left),
      right: endOf(second, right),
      isDashed: line[1] !== undefined,
      label: label ? textOf(label).trim() : "",
      place: first.place,
    });
    return true;
  }

  /** Mermaid lets several entities share a line. They count once the whole line has been read. */
  function takeEntities(): boolean {
    const lone: Entity[] = [];
    for (let entity = takeEntity(); entity; entity = takeEntity()) {
      const cardinality = scanner.take(CARDINALITY);
      if (cardinality && !takeRelationship(entity, cardinality)) return false;
      const hasBlock = !cardinality && scanner.take(/\{|\n\s*\{/y);
      if (!cardinality) lone.push(entity);
      if (!cardinality && !hasBlock && !scanner.peek(/\n|%%|;|$/y)) continue;
      const last = lone.map(declare).at(-1);
      if (hasBlock) for (const attribute of readAttributes(scanner, warn)) last!.attributes.push(attribute);
      return true;
    }
    return false;
  }

  while (!scanner.isDone) {
    if (takeRemark() || takeSubgraph()) continue;
    const { at, place } = scanner;
    const style = scanner.peek(/\w+ +(?:one|many|only|zero|[01])\b/iy) ? undefined : scanner.take(STYLE);
    if (style && !/^[|}{]/.test(style[2]!)) {
      styled.push(style);
      continue;
    }
    scanner.at = at;
    if (takeEntities()) continue;
    scanner.at = at;
    const line = scanner.take(/[^\n]+/y)![0].trim();
    const message = `${excerpt(line)} is left out. It is neither an entity nor a relationship such as A ||--o{ B : label.`;
    warn("syntax", message, place);
    // The attributes of an entity whose name cannot be read are not entities.
    if (/[^o|]\{$/.test(line)) readAttributes(scanner, warn);
  }
  for (const [, keyword, ids, text] of styled) applyStyle(diagram, keyword!.toLowerCase(), ids!, text!);
  return diagram;
}

function applyStyle({ entities, classStyles }: Diagram, keyword: string, ids: string, text: string): void {
  for (const id of listOf(ids)) {
    if (keyword === "classdef") classStyles.set(id, text);
    else if (keyword === "style") entities.get(id)?.styles.push(text);
    else for (const name of listOf(text.replace(";", ""))) entities.get(id)?.classes.push(name);
  }
}
