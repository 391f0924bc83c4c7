import { CircleAlert } from "lucide-react";
import { useCallback } from "react";
import { useRequest } from "@/components/ui/use-request";
import { useWorkspace, useWorkspaceState } from "@/components/workspace/context";
import type { Rejection } from "@/lib/workspace/playground/script";

const MAX_SHOWN = 200;

/** What Postgres refused, each with a button that goes to its line of the text. Nothing is drawn for an empty list. */
export function RejectionList({ title, rejections }: { title: string; rejections: readonly Rejection[] }) {
  const workspace = useWorkspace();
  const schema = useWorkspaceState((state) => state.schema);
  const hasFiles = useWorkspaceState((state) => state.files.length > 1);
  const locate = useCallback(async () => {
    const subjects = rejections.slice(0, MAX_SHOWN).map(({ subject }) => subject);
    return { schema, places: await workspace.analysis.query("locateSubjects", subjects) };
  }, [workspace, rejections, schema]);
  const places = useRequest(rejections.length > 0 ? locate : undefined).value?.places;
  if (rejections.length === 0) return null;

  const goTo = async ({ subject }: Rejection) => {
    const [range] = await workspace.analysis.query("locateSubjects", [subject]);
    workspace.set({
      dialog: undefined,
      docs: undefined,
      editorShown: true,
      textRequest: { range, focus: true },
    });
  };
  return (
    <section aria-label={title} className="flex shrink-0 flex-col gap-1">
      <h3 className="text-xs font-medium text-muted">
        {title} ({rejections.length.toLocaleString("en")})
      </h3>
      <ul
        tabIndex={0}
        className="max-h-[min(8rem,14dvh)] overflow-y-auto rounded-md border px-2.5 py-1.5 text-xs"
      >
        {rejections.slice(0, MAX_SHOWN).map((rejection, at) => {
          const { error, sql, substitute } = rejection;
          const place = places?.[at];
          return (
            <li key={at} className="flex gap-2 py-0.5 leading-4.5">
              <CircleAlert size={13} className="mt-0.5 shrink-0 text-danger" aria-hidden />
              <div className="min-w-0 flex-1 wrap-anywhere">
                {place && (
                  <button
                    type="button"
                    onClick={() => goTo(rejection)}
                    className="mr-1.5 rounded font-medium text-accent-ink underline underline-offset-2"
                  >
                    {hasFiles ? `${place.file}, line` : "Line"} {place.line}
                  </button>
                )}
                {error.message}
                <code className="block truncate font-mono text-[11px] text-muted">
                  {sql.slice(0, 300)}
                  {substitute && ` → built as ${substitute}`}
                </code>
              </div>
            </li>
          );
        })}
        {rejections.length > MAX_SHOWN && (
          <li className="text-muted">Only the first {MAX_SHOWN} are listed.</li>
        )}
      </ul>
    </section>
  );
}
