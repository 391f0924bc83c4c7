import type { Block } from "../block";
import type { Occurrence } from "../link/mentions";
import { quoteString } from "../print/quote";
import { type Settable, settingsOf, type Span } from "../syntax/tree";
import type { Editor } from "./editor";
import type { Removal } from "./removal";

export function removeSettings(
  removal: Removal,
  block: Block,
  line: Settable,
  keys: readonly string[],
): void {
  for (const setting of settingsOf(line)) if (keys.includes(setting.key)) removal.addPart(block, setting);
}

/** Takes out the least text that cannot stand without the name. */
export function removeMention(
  editor: Editor,
  removal: Removal,
  { block, name, nodes, kind }: Occurrence,
): void {
  const node = nodes.at(-1)!;
  const holdsName = ({ start, end }: Span) => start <= name.start && name.end <= end;
  const values =
    node.kind === "row" ? node.values : node.kind === "setting" && node.value ? [node.value] : [];
  const value = values.find(holdsName);
  if (node.kind === "row" || (node.kind === "setting" && node.key === "default")) {
    // `status.active` names an enum, and without it is plain text.
    if (value?.kind === "path") editor.replace(block, value, quoteString(value.parts.at(-1)!.text));
  } else if (node.kind === "setting") {
    const line = nodes.at(-2) as Settable & Span;
    if (node.key === "column") removal.addPart(block, line);
    else if (node.key === "partition_of") removeSettings(removal, block, line, ["partition_of", "bound"]);
    else removal.addPart(block, value?.kind === "list" ? value.items.find(holdsName)! : value!);
  } else if (node.kind === "index") {
    // The rest of a primary key is still the key, but the rest of an index is another index.
    const isPrimary = settingsOf(node).some(({ key }) => key === "pk");
    removal.addPart(block, isPrimary ? node.parts.find(holdsName)! : node);
  } else if (
    node.kind !== "column" &&
    !(node.kind === "declaration" && node.type === "records" && kind === "column")
  )
    removal.add(block, nodes);
}
