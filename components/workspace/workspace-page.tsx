"use client";
import { useEffect, useState, useSyncExternalStore } from "react";
import { toast } from "sonner";
import { useMe } from "@/components/account/me";
import { Canvas } from "@/components/canvas/canvas";
import { CommentBadges } from "@/components/comments/comment-badges";
import { EditorPane } from "@/components/editor/editor-pane";
import { useAddress } from "@/components/navigation/use-address";
import { ViewBar } from "@/components/navigation/view-bar";
import { SavingBanner } from "@/components/offline/saving-banner";
import { useKeptPage } from "@/components/offline/use-kept-page";
import { SidePanel } from "@/components/panels/side-panel";
import { PresenceLayer } from "@/components/presence/presence-layer";
import type { ProjectSummary } from "@/lib/project/api-types";
import { GUEST, holderOf } from "@/lib/workspace/offline/database";
import type { ProjectSession } from "@/lib/workspace/offline/session";
import { openWorkspace } from "@/lib/workspace/open-workspace";
import type { Workspace } from "@/lib/workspace/workspace";
import { useWorkspace, useWorkspaceState, WorkspaceContext } from "./context";
import { Dialogs } from "./dialogs";
import { Split } from "./split";
import { TopBar } from "./top-bar";
import { TroubleBanner } from "./trouble-banner";
import { useShortcuts } from "./use-shortcuts";

const COMPACT = "(max-width: 859px)";
const isCompact = () => matchMedia(COMPACT).matches;

function watchCompact(onChange: () => void) {
  const query = matchMedia(COMPACT);
  query.addEventListener("change", onChange);
  return () => query.removeEventListener("change", onChange);
}

function Screen({ session }: { session: ProjectSession }) {
  const workspace = useWorkspace();
  const compact = useSyncExternalStore(watchCompact, isCompact);
  const editorShown = useWorkspaceState((state) => state.editorShown);
  const notice = useWorkspaceState((state) => state.notice);
  useEffect(() => void (notice && toast.warning(notice.text, { duration: 12_000 })), [notice]);
  useShortcuts(workspace);
  useAddress(workspace);
  useKeptPage();
  return (
    <div className="flex h-dvh flex-col overflow-clip">
      <TopBar compact={compact} />
      <SavingBanner session={session} />
      <TroubleBanner />
      <main className="relative flex min-h-0 flex-1">
        <Split side={<EditorPane />} sideShown={editorShown} compact={compact}>
          <Canvas>
            <CommentBadges />
            <PresenceLayer />
            <ViewBar />
          </Canvas>
        </Split>
        <SidePanel />
      </main>
      <Dialogs />
    </div>
  );
}

export function WorkspacePage({ project }: { project: ProjectSummary }) {
  const me = useMe();
  // Later news of the project comes through the socket, and a new copy of these props must not reopen it.
  const [opened] = useState({ project, holder: me ? holderOf(me) : GUEST });
  const [session, setSession] = useState<ProjectSession>();
  const [workspace, setWorkspace] = useState<Workspace>();
  useEffect(() => {
    const session = openWorkspace(opened.project, opened.holder, (workspace) => {
      workspace.set({ editorShown: !isCompact() });
      setWorkspace(workspace);
    });
    setSession(session);
    return () => session.close();
  }, [opened]);
  if (!session || !workspace) return <div className="h-12 border-b bg-surface" />;
  return (
    <WorkspaceContext value={workspace}>
      <Screen key={workspace.doc.guid} session={session} />
    </WorkspaceContext>
  );
}
