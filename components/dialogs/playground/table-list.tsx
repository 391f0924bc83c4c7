import { useVirtualizer } from "@tanstack/react-virtual";
import clsx from "clsx";
import { Eye, Table2 } from "lucide-react";
import { useId, useMemo, useRef, useState, type KeyboardEvent } from "react";
import { matcher, SearchInput } from "@/components/ui/search-input";
import { qualifiedName, nameKey } from "@/lib/schema/names";
import type { Relation } from "@/lib/workspace/playground/catalog";

const ROW_HEIGHT = 28;

const labelOf = ({ schema, name }: Relation) => nameKey(qualifiedName(schema, name));

interface TableListProps {
  relations: readonly Relation[];
  onChoose: (relation: Relation) => void;
}

export function TableList({ relations, onChoose }: TableListProps) {
  const id = useId();
  const [query, setQuery] = useState("");
  const [cursor, setCursor] = useState(0);
  const shown = useMemo(() => {
    const matches = matcher(query);
    return relations.filter((relation) => matches(labelOf(relation)));
  }, [relations, query]);
  const list = useRef<HTMLDivElement>(null);
  const virtual = useVirtualizer({
    count: shown.length,
    getScrollElement: () => list.current,
    estimateSize: () => ROW_HEIGHT,
    overscan: 8,
  });
  const at = Math.min(cursor, shown.length - 1);
  const items = virtual.getVirtualItems();
  const onKeyDown = (event: KeyboardEvent) => {
    if (event.key === "Enter" && shown[at]) onChoose(shown[at]);
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!step) return;
    event.preventDefault();
    setCursor(Math.max(0, at + step));
    virtual.scrollToIndex(Math.max(0, at + step));
  };
  return (
    <div onKeyDown={onKeyDown} className="group flex min-h-0 flex-1 flex-col gap-1.5">
      <SearchInput
        label="Find a table"
        value={query}
        onChange={(typed) => {
          setQuery(typed);
          setCursor(0);
        }}
      />
      {relations.length > 0 && shown.length === 0 && <p className="px-2 text-muted">No table matches.</p>}
      <div
        ref={list}
        role="listbox"
        aria-label="Tables"
        aria-activedescendant={items.some(({ index }) => index === at) ? id : undefined}
        tabIndex={0}
        className="min-h-0 flex-1 overflow-y-auto rounded-md -outline-offset-2"
      >
        <div className="relative" style={{ height: virtual.getTotalSize() }}>
          {items.map(({ index, start }) => {
            const relation = shown[index]!;
            const Icon = relation.isView ? Eye : Table2;
            return (
              <div
                key={relation.sql}
                id={index === at ? id : undefined}
                role="option"
                aria-selected={index === at}
                title={relation.columns.map(({ name, type }) => `${name} ${type}`).join("\n")}
                onClick={() => {
                  setCursor(index);
                  onChoose(relation);
                }}
                className={clsx(
                  "absolute inset-x-0 flex cursor-pointer items-center gap-2 rounded-md px-2 hover:bg-hover",
                  index === at && "group-focus-within:bg-hover",
                )}
                style={{ top: start, height: ROW_HEIGHT }}
              >
                <Icon size={14} className="shrink-0 text-muted" aria-hidden />
                <span className="truncate">{labelOf(relation)}</span>
              </div>
            );
          })}
        </div>
      </div>
    </div>
  );
}
