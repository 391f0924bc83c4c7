/** Parses the `model` and `enum` blocks of Schemact and GoDB. A fault costs the rest of its line. */
import type { Place } from "@/lib/schema/diagnostics";
import { SourceText } from "@/lib/structured/source-text";
import type { SchemaDraft } from "../exchange/draft";
import type { SourceFile } from "../format";

export interface Attribute {
  /** With its `@` or `@@`. */
  readonly name: string;
  /** What stands between its parentheses, as it is written, since it may be SQL. */
  readonly argument: string;
  readonly place: Place;
}

export interface Field {
  readonly name: string;
  readonly type: string;
  readonly typeArgument: string;
  readonly isList: boolean;
  readonly isOptional: boolean;
  readonly attributes: readonly Attribute[];
  readonly note?: string;
  readonly place: Place;
}

export interface Block {
  readonly kind: "model" | "enum";
  readonly name: string;
  readonly fields: Field[];
  readonly values: { name: string; note?: string }[];
  readonly attributes: Attribute[];
  readonly note?: string;
  readonly place: Place;
}

export interface SqlLine {
  readonly sql: string;
  readonly place: Place;
}

const NAME = String.raw`[\p{L}_][\p{L}\p{M}\p{N}_]*`;
const STRING = String.raw`'(?:[^'\\\n]|\\.)*'|"(?:[^"\\\n]|\\.)*"`;
const sticky = (pattern: string) => new RegExp(pattern, "iuy");
const HEAD = sticky(String.raw`(model|enum)[^\S\n]+(${NAME})\s*\{`);
const FIELD = sticky(String.raw`(${NAME})[^\S\n]+(${NAME})`);
const VALUE = sticky(String.raw`[\p{L}\p{M}\p{N}_-]+|${STRING}`);
const ATTRIBUTE = sticky(String.raw`[^\S\n]*(@@?${NAME})`);
const ARGUMENT_PIECE = sticky(String.raw`[^()'"{}@\n]+|[()\n]|@(?![@\p{L}])|${STRING}`);
const ITEM = new RegExp(`(?:${STRING}|[^,])+`, "g");
const WHOLE_STRING = new RegExp(`^(?:${STRING})$`);
const COMMENT = /[^\S\n]*(?:\/\/\/?|#) ?([^\n]*)/y;
const RULE = /^\s*([=*#~_/─═-])\1{2,}\s*$/;
const MAX_ARGUMENT_LINES = 200;
const MAX_FAULTS = 100;
const ESCAPES: Readonly<Record<string, string>> = { n: "\n", r: "\r", t: "\t" };

/** The text of a quoted string, and nothing for anything else. */
export function stringOf(argument: string): string | undefined {
  if (!WHOLE_STRING.test(argument)) return undefined;
  return argument.slice(1, -1).replace(/\\(.)/g, (_, char: string) => ESCAPES[char] ?? char);
}

export const itemsOf = (argument: string) =>
  (argument.match(ITEM) ?? []).flatMap((item) => stringOf(item.trim()) ?? (item.trim() || []));

/** Where the parenthesis that opens at `start` is closed. */
export function closingOffset(text: string, start: number): number | undefined {
  let [depth, lines] = [0, 0];
  ARGUMENT_PIECE.lastIndex = start;
  for (let piece; (piece = ARGUMENT_PIECE.exec(text)?.[0]);) {
    if (piece === "(") depth++;
    if (piece === ")" && --depth === 0) return ARGUMENT_PIECE.lastIndex - 1;
    if (piece === "\n" && ++lines > MAX_ARGUMENT_LINES) break;
  }
  return undefined;
}

export const parseBlocks = (file: SourceFile, draft: SchemaDraft) => new Parser(file, draft).parse();

class Parser {
  readonly #source: SourceText;
  readonly #blocks: Block[] = [];
  readonly #sql: SqlLine[] = [];
  #open?: Block;
  /** The comment lines right above. */
  #comments: string[] = [];
  #at = 0;
  #faults = 0;

  constructor(
    file: SourceFile,
    private readonly draft: SchemaDraft,
  ) {
    this.#source = new SourceText(file);
  }

  parse(): { blocks: Block[]; sql: SqlLine[] } {
    for (;;) {
      const gap = this.#take(/[\s,;]*/y)![0];
      if (gap.indexOf("\n") < gap.lastIndexOf("\n")) this.#comments = [];
      if (this.#at >= this.#source.text.length) break;
      const comment = this.#take(COMMENT);
      if (comment) this.#comments.push(comment[1]!);
      else {
        this.#element(this.#place);
        this.#comments = [];
      }
    }
    this.#refuseOpenBlock();
    return { blocks: this.#blocks, sql: this.#sql };
  }

  #element(place: Place): void {
    const head = this.#take(HEAD);
    const block = this.#open;
    if (head) {
      this.#refuseOpenBlock();
      const kind = head[1]!.toLowerCase() === "enum" ? "enum" : "model";
      this.#open = {
        kind,
        name: head[2]!,
        fields: [],
        values: [],
        attributes: [],
        note: this.#note(),
        place,
      };
      this.#blocks.push(this.#open);
    } else if (this.#take(/>/y)) this.#sql.push({ sql: this.#take(/[^\n]*/y)![0], place });
    else if (!block) this.#fault('A block such as "model User {" is expected here.');
    else if (this.#take(/\}/y)) {
      this.#open = undefined;
      this.#take(COMMENT);
    } else if (block.kind === "enum") {
      const value = this.#take(VALUE)?.[0];
      this.#take(/,/y);
      if (value) block.values.push({ name: stringOf(value) ?? value, note: this.#note() });
      else this.#fault(`A value of the enum "${block.name}" is expected here.`);
    } else this.#member(block, place);
  }

  #member(block: Block, place: Place): void {
    const start = this.#at;
    const [, name, type] = this.#take(FIELD) ?? [];
    if (!name || !type) {
      for (const attribute of this.#attributes()) block.attributes.push(attribute);
      if (this.#at > start) this.#take(COMMENT);
      else this.#fault(`A field of "${block.name}" is expected here: a name, and then a type.`);
      return;
    }
    const typeArgument = this.#argument() ?? "";
    const [, list, optional] = this.#take(/(\[\])?(\?)?/y)!;
    const attributes = this.#attributes();
    const [isList, isOptional] = [Boolean(list), Boolean(optional)];
    block.fields.push({
      name,
      type,
      typeArgument,
      isList,
      isOptional,
      attributes,
      note: this.#note(),
      place,
    });
  }

  #attributes(): Attribute[] {
    const attributes = [];
    for (let name; (name = this.#take(ATTRIBUTE)?.[1]);) {
      const place = this.#source.placeAt(this.#at - name.length);
      const argument = this.#argument();
      if (argument !== undefined) attributes.push({ name, argument, place });
    }
    return attributes;
  }

  /** Empty where there are no parentheses, and nothing where they are not closed. */
  #argument(): string | undefined {
    if (!this.#take(/[ \t]*(?=\()/y)) return "";
    const [start, end] = [this.#at, closingOffset(this.#source.text, this.#at)];
    if (end === undefined) return this.#fault("This parenthesis, or a quote in it, is not closed.");
    this.#at = end + 1;
    return this.#source.text.slice(start + 1, end).trim();
  }

  #note(): string | undefined {
    const beside = this.#take(COMMENT)?.[1] ?? [];
    const lines = this.#comments.concat(beside).filter((line) => !RULE.test(line));
    return lines.join("\n").trim() || undefined;
  }

  #refuseOpenBlock(): void {
    const block = this.#open;
    if (block) this.#report(`The ${block.kind} "${block.name}" is not closed. End it with "}".`, block.place);
  }

  #fault(message: string): undefined {
    this.#report(`${message} The rest of the line is left out.`, this.#place);
    this.#take(this.#open ? /[^\n}]*/y : /[^\n]*/y);
  }

  #report(message: string, place: Place): void {
    if (++this.#faults > MAX_FAULTS) return;
    const more = this.#faults === MAX_FAULTS ? " Further faults of this file are not listed." : "";
    this.draft.report("error", "syntax", message + more, place);
  }

  get #place(): Place {
    return this.#source.placeAt(this.#at);
  }

  #take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.#at;
    const match = pattern.exec(this.#source.text);
    if (match) this.#at = pattern.lastIndex;
    return match;
  }
}
