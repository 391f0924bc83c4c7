import { isInputError } from "@/lib/schema/diagnostics";
import type { CustomSettings, EngineId } from "@/lib/schema/model";
import { qualifiedName, type QualifiedName } from "@/lib/schema/names";
import type { DataNode } from "@/lib/structured/data-node";
import { SchemaDraft } from "../exchange/draft";
import { FormatLosses } from "../exchange/losses";
import { defaultSchemaOf } from "./conventions";

/** Any element may have these. The last ones are RelSpec's own bookkeeping. */
const COMMON_KEYS = "name schema table description comment sequence guid updatedat source_format".split(" ");

const saysNothing = ({ content }: DataNode) =>
  typeof content === "string"
    ? /^(?:|0|false|null|~)$/.test(content)
    : (Array.isArray(content) ? content.length : content.size) === 0;

export const textOf = (node: DataNode, ...keys: [string, ...string[]]) =>
  keys.map((key) => node.get(key).text()).find(Boolean);

/** For what has no settings in which to keep a comment apart from a description. */
export const noteOf = (node: DataNode) =>
  [...new Set([textOf(node, "description"), textOf(node, "comment")])].filter(Boolean).join("\n\n") ||
  undefined;

/** The note, with the settings that keep a second note and the values of `keys`. */
export function notedOf(node: DataNode, ...keys: string[]): { note?: string; settings?: CustomSettings } {
  const note = textOf(node, "description", "comment");
  const kept = ["comment", ...keys].flatMap((key) => {
    const value = textOf(node, key);
    return value && (key !== "comment" || value !== note) ? [[`relspec_${key}`, value] as const] : [];
  });
  return { note, settings: kept.length > 0 ? Object.fromEntries(kept) : undefined };
}

/** What the parts of one import share. */
export class Reading {
  readonly draft = new SchemaDraft();
  readonly losses = new FormatLosses("Crowfoot");

  constructor(readonly engine: EngineId | undefined) {}

  qualified(schema: string | undefined, name: string): QualifiedName {
    return qualifiedName(schema === defaultSchemaOf(this.engine) ? undefined : schema, name);
  }

  /** Reads a list, or a map by name. An element that cannot be read is reported and left out. */
  each<Item>(elements: DataNode, what: string, read: (node: DataNode, name: string) => Item): Item[] {
    const entries =
      elements.kind === "list" ? elements.items().map((it) => ["", it] as const) : elements.entries();
    return entries.flatMap(([key, node]) => {
      try {
        return [read(node, textOf(node, "name") ?? key)];
      } catch (error) {
        if (!isInputError(error)) throw error;
        const message = `${error.message} The ${what}${key && ` "${key}"`} is left out.`;
        return this.draft.report("error", error.code, message, error.place) ?? [];
      }
    });
  }

  /** `known` has spaces between its keys. */
  loseOtherKeys(node: DataNode, known: string, subject: string): void {
    const keys = known.split(" ");
    for (const [key, value] of node.entries())
      if (!COMMON_KEYS.includes(key) && !keys.includes(key) && !saysNothing(value))
        this.losses.gather("unread-key", `The key "${key}" is not read, in`, subject);
  }
}
