import type { Font } from "../metrics";

type Attributes = Readonly<Record<string, string | number | undefined>>;

/** The first names are those of the font files, and the second those under which the app loads them. */
export const FONT_FAMILIES = {
  sans: "Inter, 'Inter Variable', 'Helvetica Neue', Arial, sans-serif",
  mono: "'JetBrains Mono', 'JetBrains Mono Variable', Menlo, Consolas, monospace",
};

const ENTITIES: Readonly<Record<string, string>> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

/** XML has no way to write most control characters, or half a surrogate pair. */
export function escapeXml(text: string): string {
  return text
    .replace(/[&<>"]/g, (character) => ENTITIES[character]!)
    .replace(/[\t\n\r]/g, " ")
    .replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, "\ufffd");
}

/** `content` is markup. Attribute values are escaped here. */
export function element(name: string, attributes: Attributes, content = ""): string {
  let tag = `<${name}`;
  for (const [key, value] of Object.entries(attributes))
    if (value !== undefined)
      tag += ` ${key}="${typeof value === "number" ? Math.round(value * 100) / 100 : escapeXml(value)}"`;
  return content ? `${tag}>${content}</${name}>` : `${tag}/>`;
}

/** Text centred on the height `middle`. Its baseline is computed, since converters ignore `dominant-baseline`. */
export function markupLabel(
  markup: string,
  x: number,
  middle: number,
  font: Font,
  attributes: Attributes,
): string {
  if (!markup) return "";
  const type = {
    "font-family": font.family === "mono" ? FONT_FAMILIES.mono : undefined,
    "font-size": font.size,
    "font-weight": font.weight === 400 ? undefined : font.weight,
  };
  return element("text", { x, y: middle + font.size * 0.36, ...type, ...attributes }, markup);
}

export const label: typeof markupLabel = (text, ...place) => markupLabel(escapeXml(text), ...place);
