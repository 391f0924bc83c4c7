/** Changes the settings that end a line, one by one, and leaves the others as they are written. */
import type { Block, Origin } from "../block";
import { directive } from "../print/layout";
import type { ColumnNode, Declaration, EntryNode, IndexNode, LinkNode } from "../syntax/tree";
import { type Setting, type SettingList, settingsOf, type Span, type TextNode } from "../syntax/tree";
import { type Editor, sourceOf } from "./editor";
import { indentAt, spaceAfter, spaceBefore, startsLine } from "./lines";
import { gapBeforeSettings } from "./style";

export type SettableNode = ColumnNode | Declaration | EntryNode | IndexNode | LinkNode | TextNode;

export interface NewSetting {
  readonly key: string;
  /** As DBML. A flag has none. */
  readonly value?: string;
  /** Other tools would refuse it, so it goes in a directive. */
  readonly hidden?: boolean;
}

export interface SettingChanges {
  /** Each replaces the setting of its key, if there is one. */
  readonly set?: readonly NewSetting[];
  /** Each is added beside any of the same key. */
  readonly add?: readonly NewSetting[];
  /** Keys, or particular settings. */
  readonly remove?: readonly (string | Setting)[];
}

/** The order in which people write them. Any other goes where the empty key is. */
const ORDER = [
  "pk",
  "primary key",
  "increment",
  "not null",
  "null",
  "unique",
  "default",
  "delete",
  "update",
  "",
  "note",
];
const rankOf = (key: string) => ORDER.indexOf(ORDER.includes(key) ? key : "");

export const printSetting = ({ key, value }: NewSetting) => (value === undefined ? key : `${key}: ${value}`);

/** Removes items from between commas, at least one of which stays. Comments among them stay too. */
export function removeItems(
  editor: Editor,
  block: Block,
  items: readonly Span[],
  isGone: (at: number) => boolean,
) {
  const { text } = block;
  const lastKept = items.findLastIndex((_, at) => !isGone(at));
  items.forEach((item, at) => {
    if (!isGone(at)) return;
    const [left, right] = at < lastKept ? [item, items[at + 1]!] : [items[at - 1]!, item];
    const gap = text.slice(left.end, right.start);
    if (gap.trim() === ",") {
      const span =
        at < lastKept ? { start: item.start, end: right.start } : { start: left.end, end: item.end };
      return editor.replace(block, span, "");
    }
    const comma =
      left.end + gap.replace(/\/\/.*|\/\*[^]*?\*\//g, (comment) => " ".repeat(comment.length)).indexOf(",");
    editor.replace(block, { start: comma, end: comma + 1 }, "");
    editor.replace(block, { start: item.start, end: spaceAfter(text, item.end) }, "");
  });
}

function changeList(
  editor: Editor,
  block: Block,
  list: SettingList,
  gone: ReadonlySet<Setting>,
  added: readonly NewSetting[],
) {
  const { text } = block;
  const { items } = list;
  const kept = items.filter((item) => !gone.has(item));
  if (kept.length === 0) {
    const holdsComment = block.syntax.comments.some(({ start, end }) => list.start < start && end < list.end);
    if (added.length === 0 && !holdsComment)
      return editor.replace(block, { start: spaceBefore(text, list.start), end: list.end }, "");
    removeItems(editor, block, items, (at) => at > 0);
    const first = items[0] ?? { start: list.end - 1, end: list.end - 1 };
    return editor.replace(block, first, added.map(printSetting).join(", "));
  }
  const last = kept.at(-1)!;
  const separator = startsLine(text, last.start) ? `,\n${indentAt(text, last.start)}` : ", ";
  for (const setting of added) {
    const next = kept.find(({ key }) => rankOf(key) > rankOf(setting.key));
    if (next) editor.insert(block, next.start, printSetting(setting) + separator);
    else editor.insert(block, last.end, separator + printSetting(setting));
  }
  removeItems(editor, block, items, (at) => gone.has(items[at]!));
}

/** Where a line's own text ends and its settings begin, or would. */
export function headEnd(block: Block, node: SettableNode): number {
  const list = node.settings ?? node.directive;
  if (list) return spaceBefore(block.text, list.start);
  return node.kind === "declaration"
    ? (node.alias ?? node.columns ?? node.name ?? node.keyword).end
    : node.end;
}

export function changeSettings(
  editor: Editor,
  { block, node }: Origin<SettableNode>,
  { set = [], add = [], remove = [] }: SettingChanges,
): void {
  const present = settingsOf(node);
  const gone = new Set(
    present.filter((item) => remove.includes(item) || (!item.name.quoted && remove.includes(item.key))),
  );
  const added = [...add];
  for (const setting of set) {
    const old = present.find((item) => item.key === setting.key && !item.name.quoted);
    if (!old || (!node.hidden && old.hidden !== Boolean(setting.hidden))) {
      if (old) gone.add(old);
      added.push(setting);
    } else if (old.value && setting.value !== undefined) editor.rewrite(block, old.value, setting.value);
    else if (sourceOf(block, old).toLowerCase() !== printSetting(setting))
      editor.replace(block, old, printSetting(setting));
  }
  added.sort((a, b) => rankOf(a.key) - rankOf(b.key));
  const isHidden = ({ hidden }: NewSetting) => hidden && !node.hidden;
  const [plain, hidden] = [added.filter((item) => !isHidden(item)), added.filter(isHidden)];
  const changes = (list: SettingList, more: readonly NewSetting[]) =>
    more.length > 0 || list.items.some((item) => gone.has(item));

  for (const flag of node.kind === "column" ? node.flags.filter((item) => gone.has(item)) : [])
    editor.replace(block, { start: spaceBefore(block.text, flag.start), end: flag.end }, "");
  const end = headEnd(block, node);
  if (node.settings && changes(node.settings, plain)) changeList(editor, block, node.settings, gone, plain);
  else if (!node.settings && plain.length > 0)
    editor.insert(
      block,
      end,
      `${gapBeforeSettings(block, node, end)}[${plain.map(printSetting).join(", ")}]`,
    );
  if (node.directive && changes(node.directive, hidden))
    changeList(editor, block, node.directive, gone, hidden);
  else if (!node.directive && hidden.length > 0)
    editor.insert(block, node.settings?.end ?? end, ` ${directive(hidden.map(printSetting).join(", "))}`);
}

/** What turns the settings of one printed line into those of another. */
export function settingsBetween(...lines: readonly [old: PrintedLine, wanted: PrintedLine]): SettingChanges {
  const [old, wanted] = lines.map(({ text, node }) =>
    settingsOf(node).map(({ key, value, hidden }) => ({
      key,
      hidden,
      value: value && text.slice(value.start, value.end),
    })),
  ) as [NewSetting[], NewSetting[]];
  return {
    set: wanted.filter((item) => !old.some(({ key, value }) => key === item.key && value === item.value)),
    remove: old.map(({ key }) => key).filter((key) => !wanted.some((item) => item.key === key)),
  };
}

export interface PrintedLine {
  readonly text: string;
  readonly node: SettableNode;
}
