/** A value of a JSON or YAML file, which knows where it stands. */
import { InputError, type Place } from "@/lib/schema/diagnostics";
import type { SourceText } from "./source-text";

export type DataKind = "absent" | "null" | "string" | "number" | "boolean" | "list" | "map";
type Content = string | DataNode[] | Map<string, DataNode>;

export type PlainData = null | string | number | boolean | PlainData[] | { [key: string]: PlainData };

const TRUE = /^(?:true|yes|on|1)$/i;
const FALSE = /^(?:false|no|off|0|)$/i;

/**
 * A key that is missing gives an `absent` node, so a path needs no checks on its way. Absent and null count as empty.
 * Any other value of the wrong kind throws an `InputError` that names the key and the place.
 */
export class DataNode {
  /** Where the key that it stands under starts. The parser sets it. */
  keyOffset?: number;

  constructor(
    readonly kind: DataKind,
    /** A scalar is kept as it is spelled, so that `1.10` and `007` stay that. */
    readonly content: Content,
    private readonly source: SourceText,
    private readonly offset: number,
    /** The key that it stands under, or that its list does. */
    private readonly key?: string,
  ) {}

  get place(): Place {
    return this.source.placeAt(this.offset);
  }

  /** The place of its key, which in YAML may be a line above its own. */
  get keyPlace(): Place {
    return this.source.placeAt(this.keyOffset ?? this.offset);
  }

  get isEmpty(): boolean {
    return this.kind === "absent" || this.kind === "null";
  }

  /** The value of the first of these keys that has one. */
  get(key: string, ...others: readonly string[]): DataNode {
    const map = this.#map();
    const found = map?.get(key);
    if (found && !found.isEmpty) return found;
    const other = others.map((it) => map?.get(it)).find((it) => it && !it.isEmpty);
    return other ?? found ?? new DataNode("absent", "", this.source, this.offset, key);
  }

  /** The node at a path of keys and positions, or else the last one on the way there. */
  nearest([step, ...rest]: readonly PropertyKey[]): DataNode {
    const { content } = this;
    if (step === undefined || typeof content === "string") return this;
    const next = Array.isArray(content) ? content[Number(step)] : content.get(String(step));
    return next?.nearest(rest) ?? this;
  }

  entries(): [key: string, value: DataNode][] {
    return [...(this.#map() ?? [])];
  }

  items(): readonly DataNode[] {
    if (Array.isArray(this.content)) return this.content;
    if (this.isEmpty) return [];
    throw this.#mismatch("a list");
  }

  /** Any scalar, as it is spelled. */
  text(): string | undefined {
    if (typeof this.content !== "string") throw this.#mismatch("text");
    return this.isEmpty ? undefined : this.content;
  }

  /** Text that is neither missing nor empty, as a name must be. */
  requiredText(): string {
    const text = this.text();
    if (text) return text;
    throw this.refusal(`${this.#subject} is ${text === undefined ? "missing here" : "empty"}.`);
  }

  /** A list of scalars. One by itself counts as a list of one. */
  texts(): string[] {
    return (typeof this.content === "string" ? [this] : this.items()).flatMap((it) => it.text() ?? []);
  }

  /** YAML 1.1, which many people write by, has more words for true and false. */
  flag(): boolean | undefined {
    if (this.isEmpty) return undefined;
    const text = typeof this.content === "string" ? this.content.trim() : "?";
    if (TRUE.test(text) || FALSE.test(text)) return TRUE.test(text);
    throw this.#mismatch("true or false");
  }

  number(): number | undefined {
    if (this.isEmpty || this.content === "") return undefined;
    const number = typeof this.content === "string" ? Number(this.content) : NaN;
    if (Number.isFinite(number)) return number;
    throw this.#mismatch("a number");
  }

  toPlain(): PlainData {
    const { kind, content } = this;
    if (Array.isArray(content)) return content.map((it) => it.toPlain());
    if (typeof content !== "string")
      return Object.fromEntries(Array.from(content, ([key, value]) => [key, value.toPlain()]));
    if (kind === "number" && Number.isFinite(Number(content))) return Number(content);
    return this.isEmpty ? null : kind === "boolean" ? TRUE.test(content) : content;
  }

  refusal(message: string, code = "unexpected-value"): InputError {
    return new InputError(code, message, this.place);
  }

  #map(): Map<string, DataNode> | undefined {
    if (this.content instanceof Map) return this.content;
    // PHP and Go write a map with no entries as an empty list, or as null.
    if (this.isEmpty || (Array.isArray(this.content) && this.content.length === 0)) return undefined;
    throw this.#mismatch("a set of keys and values");
  }

  get #subject(): string {
    return this.key === undefined ? "The file's content" : `"${this.key}"`;
  }

  #mismatch(wanted: string): InputError {
    const { kind, content } = this;
    const found =
      typeof content === "string"
        ? JSON.stringify(content.length > 40 ? `${content.slice(0, 40)}…` : content)
        : kind === "list"
          ? "a list"
          : "a set of keys and values";
    return this.refusal(`${this.#subject} must be ${wanted} here, and is ${found}.`);
  }
}
