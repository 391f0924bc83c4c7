import { X } from "lucide-react";
import { useEffect, useRef, type ComponentType, type KeyboardEvent } from "react";
import { IconButton } from "@/components/ui/button";
import { useWorkspace, useWorkspaceState } from "@/components/workspace/context";
import { OnDemand } from "@/components/workspace/on-demand";
import type { PanelId } from "@/lib/workspace/state";

const PANELS: Record<PanelId, { title: string; load: () => Promise<{ View: ComponentType }> }> = {
  outline: { title: "Outline", load: () => import("./outline").then(({ Outline }) => ({ View: Outline })) },
  inspector: {
    title: "Inspector",
    load: () => import("./inspector/inspector").then(({ Inspector }) => ({ View: Inspector })),
  },
  comments: {
    title: "Comments",
    load: async () => ({ View: (await import("@/components/comments/comments-panel")).CommentsPanel }),
  },
  history: {
    title: "History",
    load: async () => ({ View: (await import("@/components/history/history-panel")).HistoryPanel }),
  },
  problems: {
    title: "Problems",
    load: async () => ({ View: (await import("@/components/lint/problems-panel")).ProblemsPanel }),
  },
  cycles: { title: "Cycles", load: async () => ({ View: (await import("./cycles")).CyclesPanel }) },
  "join-path": {
    title: "Join path",
    load: () => import("./join-path").then(({ JoinPath }) => ({ View: JoinPath })),
  },
};

export function SidePanel() {
  const workspace = useWorkspace();
  const panel = useWorkspaceState((state) => state.panel);
  const element = useRef<HTMLElement>(null);
  // The next Tab then goes into the panel, and the canvas's own keys go on working.
  useEffect(() => element.current?.focus(), [panel]);
  if (!panel) return null;
  const { title, load } = PANELS[panel];
  const close = () => {
    workspace.set({ panel: undefined });
    workspace.camera?.focus();
  };
  const leaveOnEscape = (event: KeyboardEvent) => {
    const target = event.target as Element;
    if (event.key !== "Escape" || event.defaultPrevented || target.matches("input, textarea")) return;
    if (!event.currentTarget.contains(target)) return;
    event.preventDefault();
    workspace.camera?.focus();
  };
  return (
    <aside
      ref={element}
      aria-label={title}
      tabIndex={-1}
      onKeyDown={leaveOnEscape}
      className="flex w-80 max-w-full shrink-0 flex-col border-l bg-surface outline-none max-md:absolute max-md:inset-y-0 max-md:right-0 max-md:z-20 max-md:shadow-float"
    >
      <header className="flex h-9 shrink-0 items-center justify-between border-b pr-1.5 pl-3">
        <h2 className="font-semibold">{title}</h2>
        <IconButton small label="Close the panel" icon={X} onClick={close} />
      </header>
      <OnDemand key={panel} load={load} props={{}} onFailure={close} />
    </aside>
  );
}
