import {
  CORE_SCHEMA,
  dump,
  EVENT_ID,
  getScalarValue,
  parseEvents,
  SCALAR_STYLE,
  YAMLException,
  type Event,
} from "js-yaml";
import { counted, InputError } from "@/lib/schema/diagnostics";
import { MAX_NESTING } from "@/lib/schema/limits";
import { DataNode, type DataKind } from "./data-node";
import { SourceText } from "./source-text";

/** What aliases may add to a file, counted as if each were written out. */
const MAX_ALIASED_VALUES = 1_000_000;
const MAX_ALIASED_TEXT = 50_000_000;

/** How much text may be parsed again while indentation is mended. */
const MAX_REPARSED = 20_000_000;

/** How much a node holds. */
interface Extent {
  values: number;
  text: number;
  depth: number;
}

/** The file's first document that is not empty. Tags are ignored, so nothing in it is ever run. */
export function parseYaml(file: { readonly name: string; readonly text: string }): DataNode {
  // Text that was copied from a page has no-break spaces for its indentation.
  const text = file.text.replace(/^[ \u00a0]*\u00a0[ \u00a0]*/gm, (spaces) => " ".repeat(spaces.length));
  const { source, events } = eventsOf(new SourceText({ name: file.name, text }));
  const [first, second] = new Composer(source, events).documents().filter((it) => !it.isEmpty);
  if (second)
    throw second.refusal("A second YAML document starts here. Give each its own file.", "invalid-yaml");
  return first ?? new DataNode("null", "", source, 0);
}

/** Text that a YAML 1.1 reader would take for something else, such as `no`, is quoted. */
export function printYaml(value: unknown): string {
  return dump(value, { lineWidth: -1, noRefs: true, skipInvalid: true });
}

/**
 * PyYAML, and so dbt, lets the lines of a list in brackets or of a quoted text stand as far left as their key. Each such
 * line is indented, and the file is parsed again.
 */
function eventsOf(given: SourceText): { source: SourceText; events: Event[] } {
  let firstFault: InputError | undefined;
  for (let source = given, parsed = 0; ;) {
    try {
      return { source, events: parseEvents(source.text, { maxDepth: MAX_NESTING }) };
    } catch (error) {
      if (!(error instanceof YAMLException)) throw error;
      const { name, text } = source;
      const offset = error.mark?.position ?? 0;
      const isMendable = error.reason === "deficient indentation" && offset < text.length;
      firstFault ??= refusalOf(error, source);
      if (!isMendable || (parsed += text.length + 5000) > MAX_REPARSED) throw firstFault;
      const start = text.lastIndexOf("\n", offset - 1) + 1;
      source = new SourceText({ name, text: text.slice(0, start) + " ".repeat(40) + text.slice(start) });
    }
  }
}

function refusalOf({ reason, mark }: YAMLException, source: SourceText): InputError {
  const offset = mark?.position ?? 0;
  if (reason.includes("maxDepth")) return source.tooDeep(offset);
  const first = source.text[offset] ?? "";
  const advice = /[%@`]/.test(first)
    ? ` Put text that starts with ${first} in quotes.`
    : reason === "deficient indentation"
      ? " A bracket or a quote before this may not be closed."
      : "";
  return new InputError(
    "invalid-yaml",
    `This is not valid YAML: ${reason}.${advice}`,
    source.placeAt(offset),
  );
}

function kindOf(plain: string): DataKind {
  const { value } = CORE_SCHEMA.resolveImplicitScalarTag(plain);
  return value === null ? "null" : (typeof value as DataKind);
}

class Composer {
  readonly #events: Event[];
  readonly #anchors = new Map<string, Extent & { node: DataNode }>();
  readonly #aliased = { values: 0, text: 0 };
  #at = 0;
  /** An empty value has no offset of its own. */
  #offset = 0;

  constructor(
    private readonly source: SourceText,
    events: Event[],
  ) {
    this.#events = events;
  }

  documents(): DataNode[] {
    const documents = [];
    while (this.#events[this.#at++])
      while (!this.#ends()) documents.push(this.#node(undefined, { values: 0, text: 0, depth: 0 }));
    return documents;
  }

  #ends(): boolean {
    const ends = this.#events[this.#at]!.type === EVENT_ID.POP;
    if (ends) this.#at++;
    return ends;
  }

  #node(key: string | undefined, parent: Extent): DataNode {
    const event = this.#events[this.#at++] as Extract<Event, { anchorStart: number }>;
    const anchor = event.anchorStart < 0 ? "" : this.source.text.slice(event.anchorStart, event.anchorEnd);
    let extent: Extent = { values: 1, text: 0, depth: 0 };
    let node: DataNode;
    if (event.type === EVENT_ID.ALIAS) ({ node, ...extent } = this.#alias(anchor, event.anchorStart));
    else if (event.type === EVENT_ID.SCALAR) {
      const text = getScalarValue(this.source.text, event);
      const isPlain = event.style === SCALAR_STYLE.PLAIN && event.tagStart < 0;
      const isQuoted =
        event.style === SCALAR_STYLE.SINGLE_QUOTED || event.style === SCALAR_STYLE.DOUBLE_QUOTED;
      if (event.valueStart >= 0) this.#offset = event.valueStart - (isQuoted ? 1 : 0);
      node = new DataNode(isPlain ? kindOf(text) : "string", text, this.source, this.#offset, key);
      extent.text = text.length;
    } else {
      this.#offset = event.start;
      const isList = event.type === EVENT_ID.SEQUENCE;
      const content = isList ? this.#items(key, extent) : this.#entries(extent);
      node = new DataNode(isList ? "list" : "map", content, this.source, event.start, key);
      if (extent.depth > MAX_NESTING) throw this.source.tooDeep(event.start);
    }
    if (anchor && event.type !== EVENT_ID.ALIAS) this.#anchors.set(anchor, { node, ...extent });
    parent.values += extent.values;
    parent.text += extent.text;
    parent.depth = Math.max(parent.depth, extent.depth + 1);
    return node;
  }

  #items(key: string | undefined, extent: Extent): DataNode[] {
    const items = [];
    while (!this.#ends()) items.push(this.#node(key, extent));
    return items;
  }

  /** Of a repeated key the last counts, as it does for dbt. What `<<` merges in yields to the map's own keys. */
  #entries(extent: Extent): Map<string, DataNode> {
    const entries = new Map<string, DataNode>();
    while (!this.#ends()) {
      const { content } = this.#node(undefined, extent);
      // Jinja's {{ … }} without quotes reads as a map with a map for its key.
      const key = typeof content === "string" ? content : "{…}";
      const keyOffset = this.#offset;
      const value = this.#node(key, extent);
      // An alias gives its anchor's node, which has a key already.
      value.keyOffset ??= keyOffset;
      const merged = key === "<<" ? (value.kind === "list" ? value.items() : [value]) : undefined;
      if (!merged?.every(({ kind }) => kind === "map")) entries.set(key, value);
      else
        for (const [name, item] of merged.flatMap((it) => it.entries()))
          if (!entries.has(name)) entries.set(name, item);
    }
    return entries;
  }

  #alias(name: string, offset: number): Extent & { node: DataNode } {
    const refusal = (code: string, message: string) =>
      new InputError(code, message, this.source.placeAt(offset - 1));
    const anchor = this.#anchors.get(name);
    if (!anchor) throw refusal("invalid-yaml", `The alias *${name} has no anchor &${name} before it.`);
    this.#aliased.values += anchor.values;
    this.#aliased.text += anchor.text;
    if (this.#aliased.values > MAX_ALIASED_VALUES || this.#aliased.text > MAX_ALIASED_TEXT)
      throw refusal(
        "too-many-aliases",
        `Written out, this file's aliases would make more than ${counted(MAX_ALIASED_VALUES, "value")} or ${MAX_ALIASED_TEXT / 1e6} MB of text.`,
      );
    return anchor;
  }
}
