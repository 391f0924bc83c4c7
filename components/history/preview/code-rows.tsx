import { useVirtualizer } from "@tanstack/react-virtual";
import clsx from "clsx";
import { FileText, UnfoldVertical } from "lucide-react";
import { useRef } from "react";
import { TOKEN_CLASSES } from "@/components/dialogs/export/code-preview";
import type { HighlightedText } from "@/components/dialogs/export/highlight";
import { counted } from "@/lib/schema/diagnostics";
import type { DiffRow } from "./diff-rows";

const LINE_HEIGHT = 19;
const BAR_HEIGHT = 27;
/** How far back the head of a block is looked for. */
const LONGEST_BLOCK = 300;

const LINES = {
  same: { sign: " ", className: undefined },
  removed: { sign: "−", className: "bg-danger/10" },
  added: { sign: "+", className: "bg-success/8" },
};

export interface ShownFile {
  readonly name: string;
  readonly remark?: string;
  readonly before: HighlightedText;
  readonly after: HighlightedText;
}

/** The head of the block that a line is inside, such as `Table users`. */
function blockAround(code: HighlightedText, line: number): string | undefined {
  for (let at = line - 1; at >= Math.max(0, line - LONGEST_BLOCK); at--) {
    const text = code.tokensOf(at).reduce((all, token) => all + token.text, "");
    if (text.startsWith("}")) break;
    if (/^\w/.test(text) && text.includes("{")) return text.split(/[[{]/)[0];
  }
  return undefined;
}

interface CodeRowsProps {
  label: string;
  files: readonly ShownFile[];
  rows: readonly DiffRow[];
  onUnfold?: (key: string) => void;
}

/** Draws only the rows in view. */
export function CodeRows({ label, files, rows, onUnfold }: CodeRowsProps) {
  const scroller = useRef<HTMLDivElement>(null);
  const sides = files.flatMap(({ before, after }) => [before, after]);
  const gutter = String(Math.max(...sides.map(({ lines }) => lines))).length + 2;
  const width = gutter + Math.max(...sides.map(({ columns }) => columns)) + 5;
  const view = useVirtualizer({
    count: rows.length,
    getScrollElement: () => scroller.current,
    estimateSize: (at) => (rows[at]!.kind in LINES ? LINE_HEIGHT : BAR_HEIGHT),
    paddingEnd: 8,
    overscan: 20,
  });

  const draw = (row: DiffRow) => {
    const { name, remark, before, after } = files[row.file]!;
    if (row.kind === "file")
      return (
        <div className="flex h-full border-b bg-sunken font-sans">
          <span className="sticky left-0 flex items-center gap-1.5 px-3 font-medium">
            <FileText size={13} className="text-muted" aria-hidden />
            {name}
            <span className="font-normal text-muted">{remark}</span>
          </span>
        </div>
      );
    if (row.kind === "fold")
      return (
        <button
          type="button"
          onClick={() => {
            scroller.current!.focus();
            onUnfold?.(row.key);
          }}
          className="flex size-full text-accent-ink -outline-offset-2 hover:bg-hover"
        >
          <span className="sticky left-0 flex items-center gap-1.5 px-3">
            <UnfoldVertical size={13} aria-hidden />
            <span className="font-sans">Show {counted(row.count, "unchanged line")}</span>
            <span className="pl-2 text-muted">
              {row.after !== undefined && blockAround(after, row.after)}
            </span>
          </span>
        </button>
      );
    const [code, line] = row.kind === "removed" ? [before, row.before] : [after, row.after];
    const { sign, className } = LINES[row.kind];
    return (
      <div data-change={row.kind} className={className} style={{ lineHeight: `${LINE_HEIGHT}px` }}>
        <span
          aria-hidden
          data-line={line + 1}
          className="inline-block text-right text-muted before:opacity-70 before:content-[attr(data-line)]"
          style={{ width: `${gutter}ch` }}
        />
        <span className={clsx("px-[1ch] select-none", row.kind === "added" ? "text-success" : "text-danger")}>
          {sign}
        </span>
        {code.tokensOf(line).map((token, at) => (
          <span key={at} className={TOKEN_CLASSES[token.kind]}>
            {token.text}
          </span>
        ))}
      </div>
    );
  };
  return (
    <div
      ref={scroller}
      role="region"
      aria-label={label}
      tabIndex={0}
      className="absolute inset-0 overflow-auto font-mono text-xs whitespace-pre -outline-offset-2"
    >
      <div className="relative min-w-full" style={{ height: view.getTotalSize(), width: `${width}ch` }}>
        {view.getVirtualItems().map(({ index, start, size }) => (
          <div key={index} className="absolute inset-x-0" style={{ top: start, height: size }}>
            {draw(rows[index]!)}
          </div>
        ))}
      </div>
    </div>
  );
}
