import { RefreshCw } from "lucide-react";
import { useState } from "react";
import { Button } from "@/components/ui/button";
import { Field, Input } from "@/components/ui/field";
import type { Filling } from "@/lib/workspace/playground/fill";

const MAX_ROWS = 100_000;

const isWhole = (text: string, most: number) => /^\d+$/.test(text) && Number(text) <= most;

export function FillingForm({ filling, onBuild }: { filling: Filling; onBuild: (filling: Filling) => void }) {
  const [rows, setRows] = useState(String(filling.rows));
  const [seed, setSeed] = useState(String(filling.seed));
  const [hasRows, hasSeed] = [isWhole(rows, MAX_ROWS), isWhole(seed, 999_999_999)];
  return (
    <form
      className="grid grid-cols-2 gap-2 border-t pt-3"
      onSubmit={(event) => {
        event.preventDefault();
        onBuild({ rows: Number(rows), seed: Number(seed) });
      }}
    >
      <Field label="Rows a table">
        <Input
          inputMode="numeric"
          aria-invalid={!hasRows}
          value={rows}
          onChange={(it) => setRows(it.target.value)}
        />
      </Field>
      <Field label="Seed">
        <Input
          inputMode="numeric"
          aria-invalid={!hasSeed}
          value={seed}
          onChange={(it) => setSeed(it.target.value)}
        />
      </Field>
      {!(hasRows && hasSeed) && (
        <p role="alert" className="col-span-2 text-xs text-danger">
          {hasRows
            ? "A seed has up to nine digits."
            : `Give from 0 to ${MAX_ROWS.toLocaleString("en")} rows.`}
        </p>
      )}
      <Button type="submit" icon={RefreshCw} disabled={!hasRows || !hasSeed} className="col-span-2">
        Rebuild
      </Button>
    </form>
  );
}
