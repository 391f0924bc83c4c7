import { Link2, Network } from "lucide-react";
import Link from "next/link";
import { toast } from "sonner";
import { AccountMenu } from "@/components/account/account-menu";
import { buttonClass, IconButton } from "@/components/ui/button";
import { Logo } from "@/components/ui/logo";
import { ThemeMenu } from "@/components/ui/theme-menu";
import { Tooltip } from "@/components/ui/tooltip";
import { LabelledButton } from "@/components/workspace/action-controls";
import { useWorkspace, useWorkspaceState } from "@/components/workspace/context";
import { report } from "@/components/workspace/report";
import { SaveStatus } from "@/components/workspace/save-status";
import type { Entry } from "@/lib/dictionary/entries";
import type { ElementId } from "@/lib/schema/elements";
import { PROJECT_ACTIONS } from "@/lib/workspace/actions/project-actions";
import { copyText } from "@/lib/workspace/clipboard";
import { addressQuery } from "@/lib/workspace/navigation/address";
import { goTo } from "@/lib/workspace/navigation/go-to";
import { visit } from "@/lib/workspace/navigation/visit";
import { projectPage } from "@/lib/workspace/offline/kept-pages";
import { isPlainClick } from "./plain-click";

function elementOf(entry: Entry | undefined): ElementId | undefined {
  if (entry?.kind === "table") return { kind: "table", key: entry.key };
  return entry?.kind === "group" || entry?.kind === "note"
    ? { kind: entry.kind, key: entry.title }
    : undefined;
}

/** Leads to the diagram, and there to what is being read. */
export function DiagramLink({ entry, primary }: { entry?: Entry; primary?: boolean }) {
  const workspace = useWorkspace();
  const { state } = workspace;
  const element = elementOf(entry);
  const href =
    projectPage(state.project.id) + addressQuery(element ? { ...state, selection: [element] } : state);
  return (
    <a
      href={href}
      className={buttonClass(primary ? "primary" : "ghost")}
      onClick={(event) => {
        if (!isPlainClick(event)) return;
        event.preventDefault();
        visit(workspace, href);
        if (element) void report(() => goTo(workspace, element));
      }}
    >
      <Network size={15} aria-hidden />
      {primary ? "Open the diagram" : "Diagram"}
    </a>
  );
}

async function copyAddress() {
  await copyText(location.href);
  toast.success("The address is copied. It opens for those who have access to the project.");
}

export function DocsBar({ entry }: { entry?: Entry }) {
  const name = useWorkspaceState((state) => state.project.name);
  return (
    <header className="sticky top-0 z-10 flex h-12 items-center gap-1 border-b bg-surface px-2.5 print:hidden">
      <Tooltip label="All projects">
        <Link href="/" prefetch={false} aria-label="All projects" className="shrink-0 rounded-md p-1">
          <Logo />
        </Link>
      </Tooltip>
      <p className="max-w-80 truncate px-2 font-semibold">{name}</p>
      <SaveStatus />
      <span className="flex-1" />
      <IconButton label="Copy this page's address" icon={Link2} onClick={() => report(copyAddress)} />
      <DiagramLink entry={entry} />
      <span className="flex gap-1 max-sm:hidden">
        <LabelledButton action={PROJECT_ACTIONS.export} />
        <LabelledButton action={PROJECT_ACTIONS.share} primary />
      </span>
      <ThemeMenu />
      <AccountMenu compact />
    </header>
  );
}
