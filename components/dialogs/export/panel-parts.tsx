import type { ReactNode } from "react";

/** The box that holds a preview, or what stands in for one. */
export function PreviewBox({ children }: { children: ReactNode }) {
  return (
    <div className="relative flex min-h-44 flex-1 items-center justify-center overflow-hidden rounded-lg border bg-canvas">
      {children}
    </div>
  );
}

/** The last row of the dialog: a word on the result, then the buttons that take it. */
export function ActionRow({ status, children }: { status: ReactNode; children: ReactNode }) {
  return (
    <div className="sticky -bottom-5 -my-2 flex flex-wrap items-center justify-end gap-2 bg-surface py-2">
      <div className="min-w-24 flex-1 text-xs text-muted">{status}</div>
      {children}
    </div>
  );
}
