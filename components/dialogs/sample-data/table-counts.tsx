import { useVirtualizer } from "@tanstack/react-virtual";
import clsx from "clsx";
import { useRef, useState } from "react";
import { matcher, SearchInput } from "@/components/ui/search-input";
import { NumberInput } from "./number-input";

const ROW_HEIGHT = 34;
const SEARCH_FROM = 12;

interface TableCountsProps {
  tables: readonly string[];
  shown: string | undefined;
  onShow: (table: string) => void;
  /** How many rows each table got. */
  made: ReadonlyMap<string, number> | undefined;
  counts: ReadonlyMap<string, number>;
  onChange: (counts: ReadonlyMap<string, number>) => void;
}

/** Draws only the tables in view. */
export function TableCounts({ tables, shown, onShow, made, counts, onChange }: TableCountsProps) {
  const [query, setQuery] = useState("");
  const found = tables.filter(matcher(query));
  const scroller = useRef<HTMLDivElement>(null);
  const rows = useVirtualizer({
    count: found.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    overscan: 8,
  });
  const change = (table: string, count: number | undefined) => {
    const next = new Map(counts);
    if (count === undefined) next.delete(table);
    else next.set(table, count);
    onChange(next);
  };
  return (
    <div className="flex shrink-0 flex-col gap-2 max-sm:h-40 sm:w-60">
      {tables.length >= SEARCH_FROM ? (
        <SearchInput label="Find a table" value={query} onChange={setQuery} />
      ) : (
        <div className="flex h-8 shrink-0 items-center justify-between px-2 text-xs font-medium text-muted">
          <span>Table</span>
          <span>Rows</span>
        </div>
      )}
      <div ref={scroller} className="min-h-0 flex-1 overflow-y-auto">
        {found.length === 0 && <p className="px-2 py-1.5 text-muted">No table has that name.</p>}
        <ul aria-label="Tables" className="relative" style={{ height: rows.getTotalSize() }}>
          {rows.getVirtualItems().map(({ index, start }) => {
            const table = found[index]!;
            return (
              <li key={table} className="absolute inset-x-0 flex gap-1" style={{ top: start }}>
                <button
                  type="button"
                  title={table}
                  aria-current={table === shown}
                  onClick={() => onShow(table)}
                  className={clsx(
                    "h-8 min-w-0 flex-1 truncate rounded-md px-2 text-left -outline-offset-2",
                    table === shown ? "bg-accent-soft font-medium text-accent-ink" : "hover:bg-hover",
                  )}
                >
                  {table}
                </button>
                <div className="w-20">
                  <NumberInput
                    aria-label={`Rows of ${table}`}
                    className="text-right"
                    placeholder={made && String(made.get(table) ?? 0)}
                    value={counts.get(table)}
                    onChange={(count) => change(table, count)}
                  />
                </div>
              </li>
            );
          })}
        </ul>
      </div>
    </div>
  );
}
