import { useVirtualizer } from "@tanstack/react-virtual";
import clsx from "clsx";
import { useId, useMemo, useRef, useState, type KeyboardEvent } from "react";
import { toast } from "sonner";
import { copyText } from "@/lib/workspace/clipboard";

interface ResultGridProps {
  label: string;
  columns: readonly { readonly name: string; readonly type?: string; readonly numeric?: boolean }[];
  rows: readonly (readonly (string | null)[])[];
}

const ROW_HEIGHT = 26;
const HEADER_HEIGHT = 40;
const CHARACTER_WIDTH = 7.25;
const MAX_CHARACTERS = 48;
const MAX_SHOWN = 2000;
const CELL = "absolute inset-y-0 truncate border-r px-2.5";

const widthOf = (characters: number) =>
  Math.ceil(Math.min(characters, MAX_CHARACTERS) * CHARACTER_WIDTH) + 22;

/** Draws only the cells in view. The arrow keys move among them, and Ctrl+C copies one whole. */
export function ResultGrid({ label, columns, rows }: ResultGridProps) {
  const id = useId();
  const scroller = useRef<HTMLDivElement>(null);
  const [cursor, setCursor] = useState({ row: 0, column: 0 });
  const widths = useMemo(() => {
    const sample = [...rows.slice(0, 200), ...rows.slice(-20)];
    return columns.map(({ name, type = "" }, at) =>
      widthOf(Math.max(4, name.length, type.length * 0.85, ...sample.map((row) => row[at]?.length ?? 0))),
    );
  }, [columns, rows]);
  const getScrollElement = () => scroller.current;
  const down = useVirtualizer({
    count: rows.length,
    getScrollElement,
    estimateSize: () => ROW_HEIGHT,
    paddingStart: HEADER_HEIGHT,
    scrollPaddingStart: HEADER_HEIGHT,
    overscan: 8,
  });
  const across = useVirtualizer({
    horizontal: true,
    count: columns.length,
    getScrollElement,
    estimateSize: (at) => widths[at]!,
    overscan: 2,
  });
  const [shownRows, shownColumns] = [down.getVirtualItems(), across.getVirtualItems()];
  const isCursorShown =
    shownRows.some(({ index }) => index === cursor.row) &&
    shownColumns.some(({ index }) => index === cursor.column);

  const onKeyDown = (event: KeyboardEvent) => {
    const withModifier = event.ctrlKey || event.metaKey;
    if (withModifier && event.key === "c" && getSelection()?.isCollapsed !== false)
      copyText(rows[cursor.row]?.[cursor.column] ?? "").catch((error: Error) => toast.error(error.message));
    const move = {
      ArrowUp: [-1, 0],
      ArrowDown: [1, 0],
      ArrowLeft: [0, -1],
      ArrowRight: [0, 1],
      PageUp: [-10, 0],
      PageDown: [10, 0],
      Home: withModifier ? [-Infinity, 0] : [0, -Infinity],
      End: withModifier ? [Infinity, 0] : [0, Infinity],
    }[event.key];
    if (!move) return;
    event.preventDefault();
    const row = Math.max(0, Math.min(rows.length - 1, cursor.row + move[0]!));
    const column = Math.max(0, Math.min(columns.length - 1, cursor.column + move[1]!));
    setCursor({ row, column });
    down.scrollToIndex(row);
    across.scrollToIndex(column);
  };

  return (
    <div
      ref={scroller}
      role="grid"
      aria-label={label}
      aria-rowcount={rows.length + 1}
      aria-colcount={columns.length}
      aria-activedescendant={isCursorShown ? id : undefined}
      tabIndex={0}
      onKeyDown={onKeyDown}
      className="group min-h-0 min-w-0 flex-1 overflow-auto font-mono text-xs -outline-offset-2"
    >
      <div
        className="relative min-w-full"
        style={{ width: across.getTotalSize(), height: down.getTotalSize() }}
      >
        <div
          role="row"
          aria-rowindex={1}
          className="sticky top-0 z-10 border-b bg-sunken"
          style={{ height: HEADER_HEIGHT }}
        >
          {shownColumns.map(({ index, start, size }) => (
            <div
              key={index}
              role="columnheader"
              aria-colindex={index + 1}
              className={clsx(CELL, "flex flex-col justify-center", columns[index]!.numeric && "text-right")}
              style={{ left: start, width: size }}
            >
              <span className="truncate font-medium">{columns[index]!.name}</span>
              <span className="truncate text-[10px] leading-3.5 text-muted">{columns[index]!.type}</span>
            </div>
          ))}
        </div>
        {shownRows.map(({ index: row, start: top }) => (
          <div
            key={row}
            role="row"
            aria-rowindex={row + 2}
            className="absolute inset-x-0 border-b leading-6.25"
            style={{ top, height: ROW_HEIGHT }}
          >
            {shownColumns.map(({ index: column, start, size }) => {
              const value = rows[row]![column]?.slice(0, MAX_SHOWN);
              const isCursor = row === cursor.row && column === cursor.column;
              return (
                <div
                  key={column}
                  id={isCursor ? id : undefined}
                  role="gridcell"
                  aria-colindex={column + 1}
                  title={value && (widthOf(value.length) >= size || value.includes("\n")) ? value : undefined}
                  onPointerDown={() => setCursor({ row, column })}
                  className={clsx(
                    CELL,
                    "whitespace-pre!",
                    columns[column]!.numeric && "text-right",
                    isCursor && "group-focus:bg-accent-soft",
                  )}
                  style={{ left: start, width: size }}
                >
                  {value?.replaceAll("\n", "↵") ?? (
                    <span className="rounded bg-sunken px-1 font-sans text-[10px] text-muted italic">
                      NULL
                    </span>
                  )}
                </div>
              );
            })}
          </div>
        ))}
      </div>
    </div>
  );
}
