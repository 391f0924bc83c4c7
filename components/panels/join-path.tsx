import { Copy } from "lucide-react";
import { useMemo, useState } from "react";
import { toast } from "sonner";
import { Button } from "@/components/ui/button";
import { CONTROL_CLASS, Field } from "@/components/ui/field";
import { SuggestInput } from "@/components/ui/suggest-input";
import { useWorkspace, useWorkspaceState } from "@/components/workspace/context";
import { report } from "@/components/workspace/report";
import { counted } from "@/lib/schema/diagnostics";
import { findTable } from "@/lib/schema/lookup";
import { nameKey } from "@/lib/schema/names";
import { joinPaths } from "@/lib/schema/reference-graph";
import { copyText } from "@/lib/workspace/clipboard";
import { joinSql, stepsOf } from "@/lib/workspace/navigation/join-sql";
import { useLitReferences } from "./use-lit-references";

const MOST_PATHS = 5;

function EndField({ label, end }: { label: string; end: "from" | "to" }) {
  const workspace = useWorkspace();
  const value = useWorkspaceState((state) => state.joinEnds?.[end] ?? "");
  const set = (key: string) => workspace.set({ joinEnds: { ...workspace.state.joinEnds, [end]: key } });
  return (
    <Field label={label}>
      <SuggestInput
        value={value}
        placeholder="Table"
        onChange={set}
        onChoose={set}
        suggestions={() => workspace.state.schema.tables.map(nameKey)}
        className={`${CONTROL_CLASS} h-8`}
      />
    </Field>
  );
}

export function JoinPath() {
  const schema = useWorkspaceState((state) => state.schema);
  const { from = "", to = "" } = useWorkspaceState((state) => state.joinEnds) ?? {};
  const hasEnds = from !== to && !!findTable(schema, from) && !!findTable(schema, to);
  const paths = useMemo(
    () => (hasEnds ? joinPaths(schema, from, to, MOST_PATHS) : []),
    [hasEnds, schema, from, to],
  );
  const [choice, setChoice] = useState({ from, to, at: 0 });
  const path = (choice.from === from && choice.to === to && paths[choice.at]) || paths[0];
  const sql = path && joinSql(from, path, schema.engine);
  useLitReferences(path);

  return (
    <div className="flex min-h-0 flex-1 flex-col gap-3 overflow-y-auto p-3">
      <EndField label="From" end="from" />
      <EndField label="To" end="to" />
      {!sql && (
        <p role="status" className="py-4 text-center text-muted">
          {hasEnds ? "No chain of references joins these tables." : "Choose two tables to see how they join."}
        </p>
      )}
      <div className="flex flex-col gap-1.5">
        {paths.map((option, at) => (
          <button
            key={at}
            type="button"
            aria-pressed={option === path}
            onClick={() => setChoice({ from, to, at })}
            className="rounded-md border px-2.5 py-1.5 text-left wrap-anywhere hover:bg-hover aria-pressed:border-accent-ink/50 aria-pressed:bg-accent-soft"
          >
            <span className="block">
              {[from, ...stepsOf(from, option).map(({ far }) => nameKey(far.table))].join(" → ")}
            </span>
            <span className="block text-xs text-muted">
              {counted(option.length, "join")} on{" "}
              {option.map((reference) => reference.from.columns.join(" and ")).join(", ")}
            </span>
          </button>
        ))}
      </div>
      {sql && (
        <>
          <pre className="rounded-md bg-sunken p-2.5 font-mono text-xs wrap-anywhere whitespace-pre-wrap">
            {sql}
          </pre>
          <Button
            icon={Copy}
            onClick={async () => (await report(() => copyText(sql))) && toast.success("Copied the SQL.")}
          >
            Copy as SQL
          </Button>
        </>
      )}
    </div>
  );
}
