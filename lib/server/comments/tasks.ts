import { Analyzer } from "@/lib/dbml/analyzer";
import { didYouMean } from "@/lib/dbml/suggest";
import type { SourceFile } from "@/lib/formats/format";
import { anchorOf, type PlacedAnchor } from "@/lib/project/anchoring";
import type { Commentable } from "@/lib/project/threads";
import { InputError } from "@/lib/schema/diagnostics";
import { nameKey, nameOfKey } from "@/lib/schema/names";

/** `public.users` is `users`. */
const tableKey = (typed: string) => nameKey(nameOfKey(typed));

function normalized(element: Commentable): Commentable {
  if (element.kind === "column") return { ...element, table: tableKey(element.table) };
  if (element.kind === "table") return { ...element, key: tableKey(element.key) };
  return element;
}

function whatIsMissing(analyzer: Analyzer, element: Commentable): string {
  const { tables, references } = analyzer.linked();
  if (element.kind === "reference") {
    const keys = references.map(({ key }) => key);
    const advice =
      didYouMean(element.key, keys) || ' Name it by its ends, as in "orders(user_id)>users(id)".';
    return `There is no reference "${element.key}".${advice}`;
  }
  const key = element.kind === "table" ? element.key : element.table;
  const table = tables.get(key);
  if (!table) return `There is no table "${key}".${didYouMean(key, tables.keys())}`;
  return `Table "${key}" has no column "${element.key}".${didYouMean(element.key, table.columns.keys())}`;
}

export const COMMENT_TASKS = {
  async anchor({
    files,
    element,
  }: {
    files: readonly SourceFile[];
    element: Commentable;
  }): Promise<PlacedAnchor> {
    const analyzer = new Analyzer();
    for (const { name, text } of files) analyzer.setFile(name, text);
    const wanted = normalized(element);
    const anchor = anchorOf(analyzer, wanted);
    if (!anchor) throw new InputError("element-not-found", whatIsMissing(analyzer, wanted));
    return anchor;
  },
};
