import { Spinner } from "./spinner";

/** Work that is under way. `share`, from 0 to 1, draws a bar. */
export function Progress({ label, share }: { label: string; share?: number }) {
  return (
    <div role="status" className="flex items-center gap-2 text-muted">
      <Spinner />
      <span className="shrink-0">{label}</span>
      {share !== undefined && (
        <div
          role="progressbar"
          aria-label={label}
          aria-valuenow={Math.round(share * 100)}
          className="h-1.5 min-w-20 flex-1 overflow-hidden rounded-full bg-line"
        >
          <div className="h-full bg-accent transition-[width]" style={{ width: `${share * 100}%` }} />
        </div>
      )}
    </div>
  );
}
