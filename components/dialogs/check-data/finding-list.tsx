import { ChevronRight, CircleAlert, CircleCheck, TriangleAlert } from "lucide-react";
import { useMemo, useState, type ReactNode } from "react";
import {
  KINDS,
  sectionsOf,
  type CheckedFile,
  type DataReport,
  type Section,
} from "@/lib/data-check/findings";
import { counted } from "@/lib/schema/diagnostics";

/** Beyond this many findings, each kind waits to be opened. */
const SHOWN_AT_ONCE = 60;
const CELL = "py-1 pr-3 align-top wrap-anywhere";

/** The dialog has a field for each flag that a message names. */
const withoutFlag = (message: string) => message.replace(/ \(--[a-z][^()]*\)/, "");

function Kind({ section: { kind, count, findings }, startsOpen }: { section: Section; startsOpen: boolean }) {
  const [isOpen, setOpen] = useState(startsOpen);
  const [severity, title] = KINDS[kind];
  const Icon = severity === "error" ? CircleAlert : TriangleAlert;
  const hasPlaces = findings.some(({ row, column }) => row ?? column);
  return (
    <details
      open={isOpen}
      onToggle={({ currentTarget }) => setOpen(currentTarget.open)}
      className="group border-t"
    >
      <summary className="flex cursor-pointer list-none items-center gap-2 px-3 py-1.5 -outline-offset-2 hover:bg-hover">
        <ChevronRight size={14} className="shrink-0 text-muted group-open:rotate-90" aria-hidden />
        <Icon size={14} className={severity === "error" ? "text-danger" : "text-warning"} aria-hidden />
        {title}
        <span className="ml-auto text-xs text-muted tabular-nums">{counted(count, severity)}</span>
      </summary>
      {isOpen && (
        <div className="pb-2 pl-9 text-xs">
          <table aria-label={title} className="w-full table-fixed text-left">
            {hasPlaces && (
              <thead className="text-muted *:*:font-medium">
                <tr>
                  <th className="w-18">Row</th>
                  <th className="w-1/5">Column</th>
                  <th className="w-1/5">Value</th>
                  <th>Problem</th>
                </tr>
              </thead>
            )}
            <tbody>
              {findings.map(({ row, column, value, message }, at) => (
                <tr key={at}>
                  {hasPlaces && (
                    <>
                      <td className={`${CELL} tabular-nums`}>{row}</td>
                      <td className={`${CELL} font-mono`}>{column}</td>
                      <td className={`${CELL} font-mono`}>{value}</td>
                    </>
                  )}
                  <td className={CELL}>{withoutFlag(message)}</td>
                </tr>
              ))}
            </tbody>
          </table>
          {count > findings.length && (
            <p className="pt-1 text-muted">Not listed: {counted(count - findings.length, "more", "more")}.</p>
          )}
        </div>
      )}
    </details>
  );
}

function Card({ title, detail, children }: { title: string; detail?: ReactNode; children: ReactNode }) {
  return (
    <section aria-label={title} className="shrink-0 overflow-hidden rounded-lg border">
      <div className="flex items-center justify-between gap-3 bg-sunken px-3 py-1.5">
        <h3 className="truncate font-medium">{title}</h3>
        <span className="flex shrink-0 items-center gap-1.5 text-xs text-muted">{detail}</span>
      </div>
      {children}
    </section>
  );
}

const remarksOn = ({ headerRow = 1, filledColumns, uncheckedRules }: CheckedFile) => [
  ...(headerRow > 1 ? [`The header is in row ${headerRow}.`] : []),
  ...(filledColumns.length > 0 ? [`Filled in: ${filledColumns.join(", ")}`] : []),
  ...uncheckedRules.map((rule) => `Not checked: ${rule}`),
];

export function FindingList({ report }: { report: DataReport }) {
  const sections = useMemo(() => sectionsOf(report), [report]);
  const kindsOf = (file: string | undefined) =>
    sections
      .get(file)
      ?.map((it) => <Kind key={it.kind} section={it} startsOpen={report.findings.length <= SHOWN_AT_ONCE} />);
  const files = report.files.toSorted((a, b) => Number(sections.has(b.name)) - Number(sections.has(a.name)));
  return (
    <>
      {sections.has(undefined) && <Card title="Tables">{kindsOf(undefined)}</Card>}
      {files.map((file) => (
        <Card
          key={file.name}
          title={file.name}
          detail={
            <>
              {file.table !== undefined && `${counted(file.rows, "row")} of ${file.table}`}
              {!sections.has(file.name) && (
                <CircleCheck size={14} className="text-success" role="img" aria-label="No findings" />
              )}
            </>
          }
        >
          {kindsOf(file.name)}
          {remarksOn(file).map((remark, at) => (
            <p key={at} className="border-t px-3 py-1.5 text-xs wrap-anywhere text-muted">
              {remark}
            </p>
          ))}
        </Card>
      ))}
    </>
  );
}
