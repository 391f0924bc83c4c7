import type { ElementId } from "@/lib/schema/elements";
import type { Analyzer } from "../analyzer";
import { sourceOf } from "./editor";
import { withComments } from "./lines";

export function copyAsDbml(analyzer: Analyzer, elements: readonly ElementId[]): string {
  const { tables } = analyzer.linked();
  const drafts = elements.flatMap(
    (element) => (element.kind === "table" && tables.get(element.key)?.draft) || [],
  );
  return drafts.map(({ block, node }) => `${sourceOf(block, withComments(block, node))}\n`).join("\n");
}
