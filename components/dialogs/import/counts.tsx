import clsx from "clsx";
import type { SchemaSummary } from "@/lib/project/api-types";
import { counted } from "@/lib/schema/diagnostics";

export function Counts({ summary, isStale }: { summary: SchemaSummary; isStale: boolean }) {
  const { tables, references, indexes, enums, views, others } = summary;
  const counts = [
    counted(tables.length, "table"),
    counted(
      tables.reduce((sum, { columns }) => sum + columns, 0),
      "column",
    ),
    counted(references, "reference"),
    indexes > 0 && counted(indexes, "index", "indexes"),
    enums > 0 && counted(enums, "enum"),
    views > 0 && counted(views, "view"),
    others > 0 && counted(others, "other object"),
  ].filter((text) => text !== false);
  return (
    <ul aria-label="Contents" aria-busy={isStale} className="flex flex-wrap gap-1.5">
      {counts.map((text, index) => (
        <li
          key={index}
          className={clsx(
            "rounded-md px-2 py-0.5 text-xs leading-5 font-medium tabular-nums",
            index === 0 && !isStale ? "bg-accent-soft text-accent-ink" : "bg-sunken",
            isStale && "text-muted",
          )}
        >
          {text}
        </li>
      ))}
    </ul>
  );
}
