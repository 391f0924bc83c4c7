import { Command } from "cmdk";
import { Columns3, Table2 } from "lucide-react";
import { useMemo, useState } from "react";
import { Dialog } from "@/components/ui/dialog";
import { CONTROL_CLASS } from "@/components/ui/field";
import { Notice } from "@/components/ui/notice";
import { useWorkspace, useWorkspaceState } from "@/components/workspace/context";
import type { ConnectionEnd } from "@/lib/dbml/edit/schema-edit";
import type { Table } from "@/lib/schema/model";
import { nameKey } from "@/lib/schema/names";
import { onlySelected, selectedTables } from "@/lib/workspace/selection";
import type { WorkspaceState } from "@/lib/workspace/state";

const MOST_SHOWN = 50;

interface Choice extends ConnectionEnd {
  readonly detail: string;
}

const labelOf = ({ table, column }: ConnectionEnd) => (column === undefined ? table : `${table}.${column}`);

function startOf(state: WorkspaceState): ConnectionEnd | undefined {
  const element = onlySelected(state);
  if (element?.kind === "column") return { table: element.table, column: element.key };
  const [table] = selectedTables(state);
  return table === undefined ? undefined : { table };
}

/** Tables come before columns, and within each the whole name before its start, and that before any part of it. */
function bestEnds(tables: readonly Table[], query: string): Choice[] {
  const typed = query.trim().toLowerCase();
  const words = typed.split(/[\s.]+/).filter(Boolean);
  const ranks: Choice[][] = [[], [], [], [], [], []];
  const offer = (label: string, first: number, choice: () => Choice) => {
    if (!words.every((word) => label.includes(word))) return;
    const rank = ranks[first + (label === typed ? 0 : label.startsWith(typed) ? 2 : 4)]!;
    if (rank.length < MOST_SHOWN) rank.push(choice());
  };
  for (const table of tables) {
    const key = nameKey(table);
    const label = key.toLowerCase();
    offer(label, 0, () => ({ table: key, detail: table.primaryKey?.columns.join(", ") ?? "no primary key" }));
    for (const { name, type } of typed ? table.columns : [])
      offer(`${label}.${name.toLowerCase()}`, 1, () => ({ table: key, column: name, detail: type.spelling }));
  }
  return [0, 1, 2, 4, 3, 5].flatMap((rank) => ranks[rank]!).slice(0, MOST_SHOWN);
}

/** Makes a reference from the selected table or column to one that is picked by its name. */
export function ConnectDialog({ onClose }: { onClose: () => void }) {
  const workspace = useWorkspace();
  const tables = useWorkspaceState(({ schema }) => schema.tables);
  const [start] = useState(() => startOf(workspace.state));
  const [query, setQuery] = useState("");
  const [refusal, setRefusal] = useState<string>();
  const [busy, setBusy] = useState(false);
  const choices = useMemo(() => bestEnds(tables, query), [tables, query]);

  const connect = async ({ table, column }: ConnectionEnd) => {
    if (!start || busy) return;
    setBusy(true);
    try {
      const { created } = await workspace.edit({ kind: "connect", start, end: { table, column } });
      workspace.select(created.slice(0, 1).map(({ element }) => element));
      onClose();
    } catch (error) {
      setRefusal(error instanceof Error ? error.message : String(error));
      setBusy(false);
    }
  };

  return (
    <Dialog
      title={start ? `Add a reference from ${labelOf(start)}` : "Add a reference"}
      description={
        start
          ? "Pick the other end. A missing foreign key column is added."
          : "Select a table or a column first."
      }
      onClose={onClose}
    >
      {start && (
        <Command label="Table or column" shouldFilter={false} loop className="flex min-h-0 flex-col gap-2">
          <Command.Input
            autoFocus
            value={query}
            onValueChange={(text) => {
              setQuery(text);
              setRefusal(undefined);
            }}
            placeholder="users, or users.id"
            className={`${CONTROL_CLASS} h-8 shrink-0`}
          />
          {refusal && <Notice tone="error">{refusal}</Notice>}
          <Command.List label="Tables and columns" className="-mx-1 h-72 overflow-y-auto px-1">
            {choices.map((choice) => {
              const Icon = choice.column === undefined ? Table2 : Columns3;
              const id = encodeURIComponent(JSON.stringify([choice.table, choice.column]));
              return (
                <Command.Item
                  key={id}
                  value={id}
                  onSelect={() => void connect(choice)}
                  className="flex h-8 cursor-pointer items-center gap-2 rounded-md px-2 select-none aria-selected:bg-accent-soft"
                >
                  <Icon size={14} className="shrink-0 text-muted" aria-hidden />
                  <span className="truncate">{labelOf(choice)}</span>{" "}
                  <span className="ml-auto max-w-36 shrink-0 truncate font-mono text-xs text-muted">
                    {choice.detail}
                  </span>
                </Command.Item>
              );
            })}
          </Command.List>
          {choices.length === 0 && (
            <p role="status" className="absolute inset-x-0 bottom-40 text-center text-muted">
              No table or column has that name.
            </p>
          )}
        </Command>
      )}
    </Dialog>
  );
}
