/** HTML that is safe to put in a page. Any other string is text. */
export class Markup {
  constructor(readonly source: string) {}
}

export type Content = Markup | string | false | undefined | readonly Content[];

const ENTITIES: Readonly<Record<string, string>> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

export const escapeHtml = (text: string) => text.replace(/[&<>"\0]/g, (found) => ENTITIES[found] ?? "\ufffd");

function sourceOf(content: Content): string {
  if (!content) return "";
  if (typeof content === "string") return escapeHtml(content);
  return content instanceof Markup ? content.source : content.map(sourceOf).join("");
}

const trimmed = new WeakMap<TemplateStringsArray, string[]>();

/** Escapes all that is put in it. A template's own line breaks and indentation are dropped. */
export function markup(template: TemplateStringsArray, ...contents: Content[]): Markup {
  let parts = trimmed.get(template);
  if (!parts) trimmed.set(template, (parts = template.map((part) => part.replace(/\n */g, ""))));
  return new Markup(parts.map((part, at) => part + sourceOf(contents[at])).join(""));
}

export const joined = (items: readonly Content[], separator: string): Content =>
  items.filter(Boolean).map((item, at) => [at > 0 && separator, item]);
