import { parseXml as parse, XmlElement, XmlError } from "@rgrove/parse-xml";
import { InputError, type Place } from "@/lib/schema/diagnostics";
import { MAX_NESTING } from "@/lib/schema/limits";
import { SourceText } from "./source-text";

/** A tag, or something in which text that looks like one is none. Each may run to the end of a broken file. */
const MARKUP = /<!--[^]*?(?:-->|$)|<!\[CDATA\[[^]*?(?:\]\]>|$)|<(?:"[^"<]*"|'[^'<]*'|[^<>"'])*>?/g;
const NOT_IN_XML = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

/** An element. Its name is without the prefix of its namespace. */
export class XmlNode {
  readonly name: string;
  #children?: readonly XmlNode[];

  constructor(
    private readonly element: XmlElement,
    private readonly source: SourceText,
  ) {
    this.name = element.name.slice(element.name.indexOf(":") + 1);
  }

  get place(): Place {
    return this.source.placeAt(this.element.start);
  }

  get attributes(): Readonly<Record<string, string>> {
    return this.element.attributes;
  }

  /** All the text inside it. */
  get text(): string {
    return this.element.text;
  }

  /** An attribute that is neither missing nor empty. */
  required(attribute: string): string {
    const value = this.attributes[attribute];
    if (value) return value;
    throw new InputError("unexpected-value", `This <${this.name}> has no ${attribute}.`, this.place);
  }

  children(name?: string): readonly XmlNode[] {
    const all = (this.#children ??= this.element.children
      .filter((it) => it instanceof XmlElement)
      .map((it) => new XmlNode(it, this.source)));
    return name === undefined ? all : all.filter((it) => it.name === name);
  }
}

/** The root element. A DOCTYPE is never read, so only XML's own five entities exist, and any other is an error. */
export function parseXml(file: { readonly name: string; readonly text: string }): XmlNode {
  const source = new SourceText(file);
  refuseTooDeep(source);
  // Editors and mail leave blank lines before the declaration, where XML allows none.
  const text = file.text.replace(/^\s*<\?xml\s[^>]*\?>/, (declaration) => " ".repeat(declaration.length));
  try {
    const document = parse(text, {
      includeOffsets: true,
      resolveUndefinedEntity(entity) {
        const message = `The entity ${entity} is not expanded: only &amp;, &lt;, &gt;, &quot; and &apos; are. Write its text in its place.`;
        throw new InputError("xml-entity", message, source.placeAt(text.indexOf(entity)));
      },
    });
    return new XmlNode(document.root!, source);
  } catch (error) {
    if (!(error instanceof XmlError)) throw error;
    const fault = error.message.replace(/ \(line \d+, column \d+\)[^]*/, "");
    const offset = [...text].slice(0, error.pos).join("").length;
    throw new InputError("invalid-xml", `This is not valid XML. ${fault}.`, source.placeAt(offset));
  }
}

/** The parser recurses, so depth is counted before it starts. */
function refuseTooDeep(source: SourceText): void {
  let depth = 0;
  for (const { 0: tag, index } of source.text.matchAll(MARKUP)) {
    if (tag[1] === "/") depth--;
    else if (!/^<[!?]/.test(tag) && !tag.endsWith("/>") && ++depth > MAX_NESTING) throw source.tooDeep(index);
  }
}

/** For an attribute in double quotes, or for content. A character that XML cannot hold becomes U+FFFD. */
export function xmlText(text: string): string {
  const named: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };
  return text
    .replace(NOT_IN_XML, "\ufffd")
    .replace(/[&<>"\t\n\r]/g, (it) => named[it] ?? `&#${it.charCodeAt(0)};`);
}
