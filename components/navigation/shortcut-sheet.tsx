import { EDITOR_SHORTCUTS } from "@/components/editor/editor-shortcuts";
import { Dialog } from "@/components/ui/dialog";
import { Shortcut } from "@/components/ui/shortcut";
import { SECTIONS } from "@/lib/workspace/actions/action";
import { ALL_ACTIONS } from "@/lib/workspace/actions/all-actions";

type Row =
  { readonly label: string; readonly keys: string } | { readonly label: string; readonly gesture: string };

const POINTER: Row[] = [
  { label: "Move a table", gesture: "Drag its header" },
  { label: "Make a reference", gesture: "Drag a column away" },
  { label: "Reorder columns", gesture: "Drag in the table" },
  { label: "Edit, or add a table", gesture: "Double-click" },
  { label: "Select several", gesture: "Shift-click or -drag" },
  { label: "Pan and zoom", gesture: "Drag and scroll" },
];

/** One row each for what the four arrow keys share. */
const ARROW_ROWS: Record<string, Row[]> = {
  Arrange: [{ label: "Nudge the selection", gesture: "Arrow keys" }],
  View: [{ label: "Pan, with nothing selected", gesture: "Arrow keys" }],
};

const GROUPS: [string, readonly Row[]][] = [
  ...SECTIONS.map((section): [string, Row[]] => [
    section,
    [
      ...ALL_ACTIONS.filter((action) => action.section === section).flatMap(
        ({ label, shortcuts: [keys] = [] }) =>
          keys && !/^(Shift\+)?Arrow/.test(keys) ? { label, keys } : [],
      ),
      ...(ARROW_ROWS[section] ?? []),
    ],
  ]),
  ["In the text", EDITOR_SHORTCUTS],
  ["With the pointer", POINTER],
];

export function ShortcutSheet({ onClose }: { onClose: () => void }) {
  return (
    <Dialog
      title="Keyboard shortcuts"
      description="Single keys work wherever you are not typing."
      size="large"
      onClose={onClose}
    >
      <div
        role="region"
        aria-label="Shortcuts"
        tabIndex={0}
        className="gap-8 outline-none sm:columns-2 lg:columns-3"
      >
        {GROUPS.filter(([, rows]) => rows.length).map(([heading, rows]) => (
          <section key={heading} className="break-inside-avoid pb-4">
            <h3 className="mb-1 text-xs font-medium text-muted">{heading}</h3>
            <dl>
              {rows.map((row) => (
                <div key={row.label} className="flex items-baseline justify-between gap-3 py-0.5">
                  <dt>{row.label}</dt>
                  <dd className="text-right text-xs text-muted">
                    {"keys" in row ? <Shortcut keys={row.keys} /> : row.gesture}
                  </dd>
                </div>
              ))}
            </dl>
          </section>
        ))}
      </div>
    </Dialog>
  );
}
