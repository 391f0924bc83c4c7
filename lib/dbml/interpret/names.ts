import { nameKey, qualifiedName } from "@/lib/schema/names";
import type { Declaration, Name, Path } from "../syntax/tree";
import type { Context, EndDraft, Mention, Named } from "./drafts";

/** Takes `name` or `schema.name`. */
export function mentionOf(parts: readonly Name[]): Mention {
  const last = parts.at(-1)!;
  const schema =
    parts.length > 1
      ? parts
          .slice(0, -1)
          .map((part) => part.text)
          .join(".")
      : undefined;
  const name = qualifiedName(schema, last.text);
  return { name, key: nameKey(name), span: { start: parts[0]!.start, end: last.end } };
}

/** Takes `column`, `table.column`, `schema.table.column` or `table.(a, b)`. */
export function endOf({ parts, tuple }: Path): EndDraft {
  const table = tuple ? parts : parts.slice(0, -1);
  return { table: table.length > 0 ? mentionOf(table) : undefined, columns: tuple?.names ?? parts.slice(-1) };
}

export function declaredName(node: Declaration, context: Context, maxParts: 1 | 2): Named | undefined {
  const keyword = context.block.text.slice(node.keyword.start, node.keyword.end);
  if (!node.name) return void context.report(node.keyword, "missing-name", `This ${keyword} needs a name.`);
  if (node.name.parts.length > maxParts || node.name.tuple) {
    const advice = "Put a name that holds a dot in double quotes.";
    return void context.report(node.name, "invalid-name", `This name has too many parts. ${advice}`);
  }
  const { name, key } = mentionOf(node.name.parts);
  return { block: context.block, node, name, key, alias: node.alias?.text };
}
