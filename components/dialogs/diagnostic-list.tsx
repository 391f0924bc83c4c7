import clsx from "clsx";
import { CircleAlert, CircleMinus, Info, TriangleAlert } from "lucide-react";
import { useMemo, useState } from "react";
import { Button } from "@/components/ui/button";
import { counted, type Diagnostic } from "@/lib/schema/diagnostics";

const SEVERITIES = {
  error: { rank: 0, icon: CircleAlert, className: "text-danger", label: "Error" },
  loss: { rank: 1, icon: CircleMinus, className: "text-warning", label: "Left out" },
  warning: { rank: 2, icon: TriangleAlert, className: "text-warning", label: "Warning" },
  info: { rank: 3, icon: Info, className: "text-muted", label: "Note" },
};

const PAGE = 100;

interface DiagnosticListProps {
  title: string;
  diagnostics: readonly Diagnostic[];
}

/** The gravest come first. Nothing is drawn for an empty list. */
export function DiagnosticList({ title, diagnostics }: DiagnosticListProps) {
  const [shown, setShown] = useState(PAGE);
  const sorted = useMemo(
    () => diagnostics.toSorted((a, b) => SEVERITIES[a.severity].rank - SEVERITIES[b.severity].rank),
    [diagnostics],
  );
  if (sorted.length === 0) return null;
  return (
    <section aria-label={title} className="flex shrink-0 flex-col gap-1">
      <h3 className="text-xs font-medium text-muted">
        {title} ({sorted.length.toLocaleString("en")})
      </h3>
      <ul
        tabIndex={0}
        className="max-h-[min(8rem,14dvh)] overflow-y-auto rounded-md border px-2.5 py-1.5 text-xs"
      >
        {sorted.slice(0, shown).map((diagnostic, index) => (
          <Item key={index} {...diagnostic} />
        ))}
        {sorted.length > shown && (
          <li>
            <Button small variant="ghost" onClick={() => setShown(shown * 4)}>
              Show more of the {counted(sorted.length - shown, "other")}
            </Button>
          </li>
        )}
      </ul>
    </section>
  );
}

function Item({ severity, message, file, line, column }: Diagnostic) {
  const { icon: Icon, className, label } = SEVERITIES[severity];
  const place = [file, line, column].filter((part) => part !== undefined).join(":");
  return (
    <li className="flex gap-2 py-0.5 leading-4.5">
      <Icon size={13} role="img" aria-label={label} className={clsx("mt-0.5 shrink-0", className)} />
      <span className="min-w-0 wrap-anywhere">
        {place && <span className="font-mono text-[11px] text-muted">{place} </span>}
        {message}
      </span>
    </li>
  );
}
