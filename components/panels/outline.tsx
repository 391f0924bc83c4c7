import { useVirtualizer } from "@tanstack/react-virtual";
import clsx from "clsx";
import { ChevronDown, ChevronRight, Square, SquareCheck } from "lucide-react";
import { useDeferredValue, useEffect, useId, useMemo, useRef, useState, type KeyboardEvent } from "react";
import { ELEMENT_ICONS } from "@/components/navigation/element-icons";
import { Input } from "@/components/ui/field";
import { Segmented } from "@/components/ui/select";
import { useWorkspace, useWorkspaceState } from "@/components/workspace/context";
import { report } from "@/components/workspace/report";
import { buildScene } from "@/lib/diagram/scene";
import { WHOLE_DIAGRAM } from "@/lib/project/document";
import { nameKey } from "@/lib/schema/names";
import { toggled } from "@/lib/workspace/actions/explore-actions";
import { goTo } from "@/lib/workspace/navigation/go-to";
import { outlineRows, type OutlineOptions, type OutlineRow } from "@/lib/workspace/navigation/outline";
import { nodeIdOf } from "@/lib/workspace/selection";
import { isEditable } from "@/lib/workspace/state";

const ROW_HEIGHT = 28;
const ORDERS = [
  { value: "schema", label: "Schema" },
  { value: "group", label: "Group" },
] as const;

interface RowProps {
  row: OutlineRow;
  open: boolean;
  /** Whether it is in the view, while a view's tables are being chosen. */
  checked?: boolean;
}

function RowContent({ row, open, checked }: RowProps) {
  if ("heading" in row) {
    const Chevron = open ? ChevronDown : ChevronRight;
    return (
      <>
        <Chevron size={14} className="shrink-0 text-muted" aria-hidden />
        <span className="flex-1 truncate font-medium">{row.heading}</span>
        <span className="text-xs text-muted tabular-nums">{row.count}</span>
      </>
    );
  }
  const Icon = checked === undefined ? ELEMENT_ICONS[row.element.kind] : checked ? SquareCheck : Square;
  return (
    <>
      <Icon
        size={checked === undefined ? 14 : 16}
        className={clsx("ml-5 shrink-0", checked ? "text-accent-ink" : "text-muted")}
        aria-hidden
      />
      <span className="flex-1 truncate">{row.label}</span>
      {row.color && <span className="size-2 shrink-0 rounded-full" style={{ backgroundColor: row.color }} />}
    </>
  );
}

/** In a named view an editor ticks its tables here. Anywhere else, a row leads to its table. */
export function Outline() {
  const workspace = useWorkspace();
  const id = useId();
  const schema = useDeferredValue(useWorkspaceState((state) => state.schema));
  const view = useWorkspaceState((state) => (isEditable(state) && !state.focus ? state.view : WHOLE_DIAGRAM));
  const selectedId = useWorkspaceState(({ selection: [first] }) =>
    first?.kind === "enum" ? `enum:${first.key}` : first && nodeIdOf(first),
  );
  const [by, setBy] = useState<OutlineOptions["by"]>(schema.groups.length ? "group" : "schema");
  const [filter, setFilter] = useState("");
  const [closed, setClosed] = useState<ReadonlySet<string>>(new Set());
  const [cursor, setCursor] = useState<string>();
  const rows = useMemo(() => outlineRows(schema, { by, filter, closed }), [schema, by, filter, closed]);
  const inView = useMemo(
    () =>
      view === WHOLE_DIAGRAM
        ? undefined
        : buildScene(schema, { view, unfolded: new Set(schema.tables.map(nameKey)) }).nodes,
    [schema, view],
  );
  const list = useRef<HTMLDivElement>(null);
  const virtual = useVirtualizer({
    count: rows.length,
    getScrollElement: () => list.current,
    estimateSize: () => ROW_HEIGHT,
    overscan: 8,
  });
  const at = Math.max(
    0,
    rows.findIndex((row) => row.id === cursor),
  );
  useEffect(() => setCursor((current) => selectedId ?? current), [selectedId]);
  useEffect(() => virtual.scrollToIndex(at), [virtual, at]);

  const isChecked = (row: OutlineRow) =>
    "element" in row && row.element.kind !== "enum" ? inView?.has(row.id) : undefined;
  const activate = (row: OutlineRow) => {
    setCursor(row.id);
    if ("heading" in row) return setClosed(toggled(closed, [row.id]));
    const checked = isChecked(row);
    void report(() =>
      checked === undefined
        ? goTo(workspace, row.element)
        : workspace.edit({ kind: "show-in-view", view, elements: [row.element], shown: !checked }),
    );
  };
  const onKeyDown = (event: KeyboardEvent) => {
    const row = rows[at];
    const next = { ArrowDown: at + 1, ArrowUp: at - 1, Home: 0, End: rows.length - 1 }[event.key];
    if (!row) return;
    if (next !== undefined) setCursor((rows[next] ?? row).id);
    else if (event.key === "Enter" || event.key === " ") activate(row);
    else if (event.key !== "ArrowLeft" && event.key !== "ArrowRight") return;
    else if ("heading" in row && closed.has(row.id) === (event.key === "ArrowRight")) activate(row);
    event.preventDefault();
  };

  return (
    <div className="flex min-h-0 flex-1 flex-col">
      <div className="flex gap-2 p-3 pb-2">
        <Input
          aria-label="Filter the outline"
          placeholder="Filter"
          value={filter}
          onChange={({ target }) => setFilter(target.value)}
        />
        <Segmented label="Order by" value={by} choices={ORDERS} onChange={setBy} />
      </div>
      {inView && <p className="px-3 pb-2 text-xs wrap-anywhere text-muted">Tick what belongs in “{view}”.</p>}
      {!rows.length && (
        <p className="p-6 text-center text-muted">
          {filter ? "Nothing matches." : "There are no tables yet."}
        </p>
      )}
      <div
        ref={list}
        role="tree"
        aria-label="Outline"
        aria-activedescendant={
          virtual.getVirtualItems().some(({ index }) => index === at) ? `${id}-${at}` : undefined
        }
        tabIndex={0}
        hidden={!rows.length}
        onKeyDown={onKeyDown}
        className="group min-h-0 flex-1 overflow-y-auto px-1.5 pb-2 outline-none"
      >
        <div className="relative" style={{ height: virtual.getTotalSize() }}>
          {virtual.getVirtualItems().map(({ index, start }) => {
            const row = rows[index]!;
            const open = !closed.has(row.id) || !!filter;
            return (
              <div
                key={row.id}
                id={`${id}-${index}`}
                role="treeitem"
                aria-level={"heading" in row ? 1 : 2}
                aria-expanded={"heading" in row ? open : undefined}
                aria-checked={isChecked(row)}
                aria-selected={inView ? undefined : "element" in row && row.id === selectedId}
                onClick={() => activate(row)}
                style={{ top: start, height: ROW_HEIGHT }}
                className={clsx(
                  "absolute inset-x-0 flex cursor-pointer items-center gap-1.5 rounded-md px-1.5 select-none hover:bg-hover aria-selected:bg-accent-soft",
                  index === at && "ring-accent-ink ring-inset group-focus-visible:ring-2",
                )}
              >
                <RowContent row={row} open={open} checked={isChecked(row)} />
              </div>
            );
          })}
        </div>
      </div>
    </div>
  );
}
