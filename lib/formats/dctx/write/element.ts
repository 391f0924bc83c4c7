import { createHash } from "node:crypto";
import { z } from "zod";
import { words } from "@/lib/engines/sql/words";
import { freeName } from "@/lib/schema/names";
import { xmlText } from "@/lib/structured/xml";
import { labelFor, type Attributes } from "../attributes";

const OPTIONS = z.array(z.record(z.string().regex(/^[A-Z]\w*$/), z.string()));

/** A setting that someone has edited out of shape gives no options. */
function optionsIn(json: string): Attributes[] {
  try {
    return OPTIONS.parse(JSON.parse(json));
  } catch {
    return [];
  }
}

/** An element's lines. Empty attributes are left off, and `Options` become its user options. */
export function element(
  name: string,
  { Options, ...attributes }: Attributes,
  children: readonly string[] = [],
): string[] {
  const start = Object.entries(attributes).reduce(
    (text, [key, value]) => (value ? `${text} ${key}="${xmlText(value)}"` : text),
    `<${name}`,
  );
  const inner = [...(Options ? optionsIn(Options).flatMap((it) => element("Option", it)) : []), ...children];
  return inner.length === 0
    ? [`${start}/>`]
    : [`${start}>`, ...inner.map((line) => `\t${line}`), `</${name}>`];
}

/** The same path always gives the same GUID, so that a second export differs only where the schema does. */
export function guidFor(...path: readonly string[]): string {
  const hex = createHash("sha1").update(JSON.stringify(path)).digest("hex");
  return `{${hex.slice(0, 8)}-${hex.slice(8, 12)}-5${hex.slice(13, 16)}-8${hex.slice(17, 20)}-${hex.slice(20, 32)}}`;
}

const RESERVED =
  words(`accept and assert begin break by case catch choose code compile const cycle data do else elsif end
  execute exit finally function goto if include loop member new not null of omit or orof procedure program return routine
  section then throw times to try until while xor`);

/** Hands out labels, which Clarion compares whatever their case. */
export class Labels {
  readonly #taken = new Set<string>();

  take(name: string): string {
    const wanted = labelFor(name) + (RESERVED.has(name.toLowerCase()) ? "_" : "");
    const label = freeName(wanted, (it) => this.#taken.has(it.toLowerCase()));
    this.#taken.add(label.toLowerCase());
    return label;
  }
}
