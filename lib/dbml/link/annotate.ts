import type { Annotation, MetadataDraft } from "../interpret/drafts";

/** Applies `Metadata` blocks in order. They win over what the element says itself. */
export function annotate<Element extends Annotation>(
  element: Element,
  blocks: readonly MetadataDraft[] = [],
): Element {
  if (blocks.length === 0) return element;
  const settings = new Map(Object.entries(element.settings ?? {}));
  const result = { ...element };
  for (const { value } of blocks) {
    Object.assign(result, value);
    for (const [key, text] of Object.entries(value.settings ?? {})) settings.set(key, text);
  }
  return settings.size > 0 ? { ...result, settings: Object.fromEntries(settings) } : result;
}
