import clsx from "clsx";
import type { SamplePreview } from "@/lib/workspace/sample-data/session";

const MAX_CELL_LENGTH = 200;

export function RowsGrid({ table, columns, rows }: Pick<SamplePreview, "table" | "columns" | "rows">) {
  const alignments = columns.map(({ kind }) =>
    /integer|decimal|float/.test(kind) ? "text-right" : "text-left",
  );
  return (
    <div
      role="region"
      aria-label={`Preview of ${table}`}
      tabIndex={0}
      className="absolute inset-0 overflow-auto rounded-[inherit] -outline-offset-2"
    >
      <table className="min-w-full border-separate border-spacing-0 font-mono text-xs whitespace-pre">
        <thead>
          <tr>
            {columns.map(({ name }, at) => (
              <th
                key={name}
                scope="col"
                className={clsx("sticky top-0 border-b bg-sunken px-2.5 py-1.5 font-medium", alignments[at])}
              >
                {name}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row, position) => (
            <tr key={position}>
              {row.map((cell, at) => (
                <td
                  key={at}
                  className={clsx(
                    "max-w-72 truncate border-b px-2.5 py-1",
                    alignments[at],
                    cell === null && "text-muted italic",
                  )}
                >
                  {cell?.slice(0, MAX_CELL_LENGTH) ?? "NULL"}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
