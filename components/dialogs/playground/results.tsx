import { useMemo, useState } from "react";
import { Button } from "@/components/ui/button";
import { Notice } from "@/components/ui/notice";
import { ResultGrid } from "@/components/ui/result-grid";
import { Select } from "@/components/ui/select";
import { counted } from "@/lib/schema/diagnostics";
import type { Catalog } from "@/lib/workspace/playground/catalog";
import type { Outcome } from "@/lib/workspace/playground/playground";
import { placeOfError, summaryOf, tabSeparated } from "@/lib/workspace/playground/result-text";
import { CopyButton } from "../copy-button";

const NUMERIC = /^(?:smallint|integer|bigint|numeric|real|double precision|money)$/;
const MAX_LISTED = 200;

interface ResultsProps {
  run: Extract<Outcome, { kind: "ran" }>;
  catalog: Catalog;
  onGoTo: (line: number, column: number) => void;
}

/** Shows the statement that failed, or else the last that gave rows. The others are a choice away. */
export function Results({ run, catalog: { typeNames }, onGoTo }: ResultsProps) {
  const { results, statementCount } = run;
  const last = results.length - 1;
  const [at, setAt] = useState(() => {
    const withRows = results.findLastIndex(({ columns }) => columns);
    return results[last]?.error || withRows < 0 ? last : withRows;
  });
  const result = results[at];
  const [names] = useState(typeNames);
  const columns = useMemo(
    () =>
      result?.columns?.map(({ name, typeId }) => {
        const type = names.get(typeId);
        return { name, type, numeric: NUMERIC.test(type ?? "") };
      }),
    [result, names],
  );
  const copied = useMemo(() => result && tabSeparated(result), [result]);
  if (!result) return <p className="m-auto text-muted">There is no statement to run.</p>;

  const { error } = result;
  const place = error && placeOfError(run, result);
  const notices = results.flatMap(({ notices }) => notices);
  const choices = results
    .map(({ tag, error }, index) => ({
      value: String(index),
      label: `${index + 1}. ${error ? "Error" : tag}`,
    }))
    .filter((_, index) => index === at || index > last - MAX_LISTED);
  return (
    <>
      {error && place ? (
        <div className="flex-1 overflow-y-auto p-3">
          <Notice tone="error">
            <p className="font-medium">{error.message}</p>
            {error.detail && <p className="whitespace-pre-wrap">{error.detail}</p>}
            {error.hint && <p>{error.hint}</p>}
            {statementCount > results.length && (
              <p>It stopped there, with {counted(statementCount - results.length, "statement")} to go.</p>
            )}
            <Button small className="mt-2 text-ink" onClick={() => onGoTo(place.line, place.column)}>
              Line {place.line}, column {place.column}
            </Button>
          </Notice>
        </div>
      ) : columns ? (
        <ResultGrid key={at} label="Result" columns={columns} rows={result.rows} />
      ) : (
        <p className="m-auto font-mono text-muted">{result.tag}</p>
      )}
      {notices.length > 0 && (
        <pre
          role="log"
          aria-label="Notices"
          tabIndex={0}
          className="max-h-24 shrink-0 overflow-auto border-t px-3 py-1.5 font-mono text-xs -outline-offset-2"
        >
          {notices.join("\n")}
        </pre>
      )}
      <div className="flex min-h-10 shrink-0 items-center gap-3 border-t py-1 pr-1.5 pl-3">
        <p role="status" className="flex-1 text-xs text-muted">
          {summaryOf(result)}
          {run.transaction === "open" && " · A transaction is open"}
          {run.transaction === "failed" && " · The transaction has failed: run ROLLBACK"}
        </p>
        {results.length > 1 && (
          <div className="w-48">
            <Select
              label="Statement"
              value={String(at)}
              choices={choices}
              onChange={(to) => setAt(Number(to))}
            />
          </div>
        )}
        {copied !== undefined && <CopyButton small variant="ghost" text={copied} />}
      </div>
    </>
  );
}
