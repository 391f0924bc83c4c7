/** How a version is put into words. */
import type { ChangeSummary, TableNames, Version, VersionReason } from "@/lib/project/versions";
import { counted } from "@/lib/schema/diagnostics";

const NAMES_SHOWN = 3;

const REASONS: Record<VersionReason, string | undefined> = {
  first: "First version",
  automatic: undefined,
  manual: undefined,
  "before-import": "Before an import",
  "before-restore": "Before a restore",
  "before-upload": "Before a change through the API",
  restored: "Restored",
};

const list = new Intl.ListFormat("en-GB");
const clock = new Intl.DateTimeFormat(undefined, { timeStyle: "short" });
const calendar = new Intl.DateTimeFormat("en-GB", { dateStyle: "full" });
const shortDate = new Intl.DateTimeFormat("en-GB", { dateStyle: "medium" });

export const timeOf = (time: string) => clock.format(new Date(time));
export const dateAndTimeOf = (time: string) => `${shortDate.format(new Date(time))}, ${timeOf(time)}`;

export function dayOf(time: string, now = new Date()): string {
  const day = calendar.format(new Date(time));
  const yesterday = new Date(now.getFullYear(), now.getMonth(), now.getDate() - 1);
  if (day === calendar.format(now)) return "Today";
  return day === calendar.format(yesterday) ? "Yesterday" : day;
}

export const titleOf = ({ name, createdAt }: Pick<Version, "name" | "createdAt">) =>
  name ?? dateAndTimeOf(createdAt);

export const restoredFromText = ({ name, createdAt }: Pick<Version, "name" | "createdAt">) =>
  `Restored from ${name ? `“${name}”` : dateAndTimeOf(createdAt)}`;

export function reasonOf({ reason, restoredFrom }: Version): string | undefined {
  return restoredFrom ? restoredFromText(restoredFrom) : REASONS[reason];
}

export const authorsOf = ({ authors }: Version) =>
  someOf({ count: authors.length, names: authors.map(({ name }) => name) }, "other");

function someOf({ count, names }: TableNames, rest: string): string {
  if (count <= NAMES_SHOWN) return list.format(names);
  const shown = names.slice(0, NAMES_SHOWN - 1);
  return list.format([...shown, counted(count - shown.length, rest)]);
}

export interface SummaryLine {
  readonly kind: "added" | "removed" | "changed" | "other";
  readonly text: string;
}

export function linesOf(summary: ChangeSummary): SummaryLine[] {
  const verbs = { added: "Added", removed: "Removed", changed: "Changed" };
  const lines = (["added", "removed", "changed"] as const)
    .filter((kind) => summary[kind].count > 0)
    .map((kind) => ({ kind, text: `${verbs[kind]} ${someOf(summary[kind], "more table")}` }));
  if (lines.length > 0) return lines;
  if (summary.text) return [{ kind: "other", text: "Edited the text, but no table" }];
  return [{ kind: "other", text: summary.layout ? "Layout only" : "No changes" }];
}
