import { CopyPlus, Ellipsis, ListChecks, Search } from "lucide-react";
import Link from "next/link";
import { useRouter } from "next/navigation";
import { AccountMenu } from "@/components/account/account-menu";
import { ArchiveItem } from "@/components/archive/archive-item";
import { CommentsButton } from "@/components/comments/comments-button";
import { People } from "@/components/presence/people";
import { Button, IconButton } from "@/components/ui/button";
import { Logo } from "@/components/ui/logo";
import { Menu, MenuItem, MenuSeparator } from "@/components/ui/menu";
import { Shortcut } from "@/components/ui/shortcut";
import { ThemeMenu } from "@/components/ui/theme-menu";
import { Tooltip } from "@/components/ui/tooltip";
import { canEdit } from "@/lib/project/protocol";
import { ADD_ACTIONS } from "@/lib/workspace/actions/add-actions";
import { ALL_ACTIONS } from "@/lib/workspace/actions/all-actions";
import { COMMENT_ACTIONS } from "@/lib/workspace/actions/comment-actions";
import { EXPLORE_ACTIONS } from "@/lib/workspace/actions/explore-actions";
import { HISTORY_ACTIONS } from "@/lib/workspace/actions/history-actions";
import { PROJECT_ACTIONS } from "@/lib/workspace/actions/project-actions";
import { copyProject } from "@/lib/workspace/api";
import { ActionButton, ActionItems, LabelledButton } from "./action-controls";
import { useWorkspace, useWorkspaceState } from "./context";
import { ProjectName } from "./project-name";
import { perform, report } from "./report";
import { SaveStatus } from "./save-status";

const { undo, redo, toggleEditor, toggleInspector, share } = PROJECT_ACTIONS;
const { palette, outline, docs, joinPath, shortcuts } = EXPLORE_ACTIONS;
const CHECKS = ALL_ACTIONS.filter(({ section, keyOnly }) => section === "Check" && !keyOnly);

function CheckMenu() {
  const isEmpty = useWorkspaceState((state) => !CHECKS.some(({ applies }) => applies(state)));
  return (
    <Menu
      align="start"
      trigger={
        <Button variant="ghost" icon={ListChecks} disabled={isEmpty}>
          <span className="max-lg:sr-only">Check</span>
        </Button>
      }
    >
      <ActionItems actions={CHECKS} />
    </Menu>
  );
}

function MoreMenu({ compact }: { compact: boolean }) {
  const workspace = useWorkspace();
  const router = useRouter();
  const copy = async () => router.push(`/p/${(await copyProject(workspace.state.project.id)).id}`);
  return (
    <Menu trigger={<IconButton label="More" icon={Ellipsis} />}>
      {compact && (
        <ActionItems
          actions={[
            undo,
            redo,
            PROJECT_ACTIONS.import,
            PROJECT_ACTIONS.export,
            share,
            outline,
            toggleInspector,
            COMMENT_ACTIONS.toggle,
            HISTORY_ACTIONS.toggle,
          ]}
        />
      )}
      <MenuSeparator />
      {compact && <ActionItems actions={CHECKS} />}
      <MenuSeparator />
      <ActionItems actions={[docs, ADD_ACTIONS.missingReferences, joinPath, shortcuts]} />
      <MenuItem icon={CopyPlus} onSelect={() => report(copy)}>
        Make a copy
      </MenuItem>
      {canEdit(workspace.state.project.role) && <ArchiveItem project={workspace.state.project} />}
    </Menu>
  );
}

export function TopBar({ compact }: { compact: boolean }) {
  const workspace = useWorkspace();
  const mayEdit = useWorkspaceState((state) => canEdit(state.project.role));
  const editorShown = useWorkspaceState((state) => state.editorShown);
  const panel = useWorkspaceState((state) => state.panel);
  return (
    <header className="flex h-12 shrink-0 items-center gap-1 border-b bg-surface px-2.5">
      <Tooltip label="All projects">
        <Link href="/" prefetch={false} aria-label="All projects" className="shrink-0 rounded-md p-1">
          <Logo />
        </Link>
      </Tooltip>
      <ProjectName />
      <SaveStatus />
      <span className="flex-1" />
      <People compact={compact} />
      <span className="lg:hidden">
        <IconButton label={palette.label} icon={Search} onClick={() => perform(workspace, palette)} />
      </span>
      <button
        type="button"
        onClick={() => perform(workspace, palette)}
        className="mr-1 flex h-8 w-52 min-w-0 items-center gap-2 overflow-hidden rounded-md bg-sunken pr-1.5 pl-2.5 text-muted hover:bg-hover max-lg:hidden"
      >
        <Search size={14} className="shrink-0" aria-hidden />
        <span className="flex-1 truncate text-left">Search</span>
        <Shortcut keys={palette.shortcuts[0]!} />
      </button>
      {!compact && mayEdit && [undo, redo].map((action) => <ActionButton key={action.id} action={action} />)}
      <ActionButton action={toggleEditor} pressed={editorShown} />
      {!compact && (
        <>
          <ActionButton action={outline} pressed={panel === "outline"} />
          <ActionButton action={toggleInspector} pressed={panel === "inspector"} />
          <CommentsButton />
          {mayEdit && <ActionButton action={HISTORY_ACTIONS.toggle} pressed={panel === "history"} />}
          <span className="mx-1 h-5 border-l" />
          <span className="flex max-lg:hidden">
            <LabelledButton action={docs} />
          </span>
          <CheckMenu />
          {mayEdit && <LabelledButton action={PROJECT_ACTIONS.import} />}
          <LabelledButton action={PROJECT_ACTIONS.export} />
          <LabelledButton action={share} primary />
        </>
      )}
      <ThemeMenu />
      <MoreMenu compact={compact} />
      <AccountMenu compact />
    </header>
  );
}
