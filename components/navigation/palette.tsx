import { Command } from "cmdk";
import { Search, type LucideIcon } from "lucide-react";
import { Dialog } from "radix-ui";
import { useMemo, useState } from "react";
import { flushSync } from "react-dom";
import { Shortcut } from "@/components/ui/shortcut";
import { useWorkspace, useWorkspaceState } from "@/components/workspace/context";
import { perform, report } from "@/components/workspace/report";
import { ALL_ACTIONS } from "@/lib/workspace/actions/all-actions";
import { goTo } from "@/lib/workspace/navigation/go-to";
import { matchScore, searchSchema } from "@/lib/workspace/navigation/search";
import type { Workspace } from "@/lib/workspace/workspace";
import type { Schema } from "@/lib/schema/model";
import { ELEMENT_ICONS } from "./element-icons";

const MOST_FINDINGS = 40;
const MOST_WITHOUT_QUERY = 6;

interface Entry {
  readonly id: string;
  readonly icon: LucideIcon;
  readonly label: string;
  readonly detail?: string;
  readonly shortcut?: string;
  readonly score: number;
  readonly run: () => void;
}

/** The better-matching section comes first, so that Enter takes the best match of all. */
function sectionsFor(workspace: Workspace, schema: Schema, typed: string): [string, Entry[]][] {
  const onlyActions = typed.startsWith(">");
  const query = typed.slice(Number(onlyActions)).trim().toLowerCase();
  const findings = onlyActions ? [] : searchSchema(schema, query, query ? MOST_FINDINGS : MOST_WITHOUT_QUERY);
  const places = findings.map(({ element, ...finding }) => ({
    ...finding,
    id: JSON.stringify(element),
    icon: ELEMENT_ICONS[element.kind],
    run: () => void report(() => goTo(workspace, element)),
  }));
  const actions = ALL_ACTIONS.filter((action) => !action.keyOnly && action.applies(workspace.state))
    .map((action) => ({
      ...action,
      shortcut: action.shortcuts?.[0],
      score: query ? matchScore(query, action.label) : 0,
      run: () => perform(workspace, action),
    }))
    .filter(({ score }) => score > 0 || !query)
    .sort((a, b) => b.score - a.score);
  const sections: [string, Entry[]][] = [
    ["Schema", places],
    ["Actions", actions],
  ];
  return sections.filter(([, entries]) => entries.length).sort(([, a], [, b]) => b[0]!.score - a[0]!.score);
}

export function Palette({ onClose }: { onClose: () => void }) {
  const workspace = useWorkspace();
  const schema = useWorkspaceState((state) => state.schema);
  const [opener] = useState(() => document.activeElement);
  const [typed, setTyped] = useState("");
  const [picked, setPicked] = useState<string>();
  const sections = useMemo(() => sectionsFor(workspace, schema, typed), [workspace, schema, typed]);
  const entries = sections.flatMap(([, own]) => own);
  const current = entries.find(({ id }) => id === picked) ?? entries[0];

  /** Closes at once, so that the next key goes where the entry has put the focus. */
  const finish = (entry?: Entry) => {
    flushSync(onClose);
    if (entry || !(opener instanceof HTMLElement) || opener === document.body) workspace.camera?.focus();
    else opener.focus();
    entry?.run();
  };

  return (
    <Dialog.Root open onOpenChange={() => finish()}>
      <Dialog.Portal>
        <Dialog.Overlay className="fixed inset-0 z-40 bg-scrim" />
        <Dialog.Content
          aria-describedby={undefined}
          onCloseAutoFocus={(event) => event.preventDefault()}
          className="fixed top-[12dvh] left-1/2 z-40 w-[calc(100vw-1.5rem)] max-w-xl -translate-x-1/2 rounded-xl border bg-surface shadow-float outline-none"
        >
          <Dialog.Title className="sr-only">Search and commands</Dialog.Title>
          <Command
            label="Search"
            shouldFilter={false}
            loop
            vimBindings={false}
            value={current?.id ?? ""}
            onValueChange={setPicked}
          >
            <div className="flex items-center gap-2.5 border-b px-4">
              <Search size={16} className="text-muted" aria-hidden />
              <Command.Input
                value={typed}
                onValueChange={(text) => {
                  setTyped(text);
                  setPicked(undefined);
                }}
                placeholder="Search tables, columns, notes and actions"
                className="h-12 min-w-0 flex-1 text-[15px] outline-none placeholder:text-muted"
              />
            </div>
            <Command.List className="max-h-[min(26rem,60dvh)] scroll-py-8 overflow-y-auto p-1.5">
              {sections.map(([heading, own]) => (
                <Command.Group
                  key={heading}
                  heading={heading}
                  className="**:[[cmdk-group-heading]]:px-2.5 **:[[cmdk-group-heading]]:py-1.5 **:[[cmdk-group-heading]]:text-xs **:[[cmdk-group-heading]]:text-muted"
                >
                  {own.map((entry) => (
                    <Command.Item
                      key={entry.id}
                      value={entry.id}
                      onSelect={() => finish(entry)}
                      className="flex h-8.5 cursor-pointer items-center gap-2.5 rounded-md px-2.5 data-[selected=true]:bg-hover"
                    >
                      <entry.icon size={15} className="shrink-0 text-muted" aria-hidden />
                      <span className="max-w-3/4 shrink-0 truncate">{entry.label}</span>
                      <span className="flex-1 truncate text-xs text-muted">{entry.detail}</span>
                      {entry.shortcut && <Shortcut keys={entry.shortcut} />}
                    </Command.Item>
                  ))}
                </Command.Group>
              ))}
            </Command.List>
            {!entries.length && (
              <p className="px-4 pt-4 pb-7 text-center text-muted">Nothing matches “{typed}”.</p>
            )}
          </Command>
        </Dialog.Content>
      </Dialog.Portal>
    </Dialog.Root>
  );
}
