"use client";
import clsx from "clsx";
import { useEffect, useState, useSyncExternalStore, type ReactNode } from "react";
import { toast } from "sonner";
import { useMe } from "@/components/account/me";
import { Canvas } from "@/components/canvas/canvas";
import { CommentBadges } from "@/components/comments/comment-badges";
import { LazyDocs } from "@/components/docs/lazy-docs";
import { EditorPane } from "@/components/editor/editor-pane";
import { LintBadges } from "@/components/lint/lint-badges";
import { useAddress } from "@/components/navigation/use-address";
import { ViewBar } from "@/components/navigation/view-bar";
import { SavingBanner } from "@/components/offline/saving-banner";
import { useKeptPage } from "@/components/offline/use-kept-page";
import { SidePanel } from "@/components/panels/side-panel";
import { PresenceLayer } from "@/components/presence/presence-layer";
import type { ProjectSummary } from "@/lib/project/api-types";
import { docsPlaceOf, followHistory } from "@/lib/workspace/navigation/visit";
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

/** Behind the docs it keeps its size, and so its camera, its cursor and what it has painted. */
function DiagramScreen({ isBehind, banners }: { isBehind: boolean; banners: ReactNode }) {
  const workspace = useWorkspace();
  const compact = useSyncExternalStore(watchCompact, isCompact);
  const editorShown = useWorkspaceState((state) => state.editorShown);
  useShortcuts(workspace);
  useAddress(workspace);
  return (
    <div
      inert={isBehind}
      aria-hidden={isBehind || undefined}
      className={clsx(
        "flex h-dvh flex-col overflow-clip",
        isBehind && "fixed inset-0 -z-10 opacity-0 print:hidden",
      )}
    >
      <TopBar compact={compact} />
      {!isBehind && banners}
      <main className="relative flex min-h-0 flex-1">
        <Split side={<EditorPane />} sideShown={editorShown} compact={compact}>
          <Canvas>
            <LintBadges />
            <CommentBadges />
            <PresenceLayer />
            <ViewBar />
          </Canvas>
        </Split>
        <SidePanel />
      </main>
    </div>
  );
}

function Screen({ session }: { session: ProjectSession }) {
  const workspace = useWorkspace();
  const docs = useWorkspaceState((state) => state.docs);
  const notice = useWorkspaceState((state) => state.notice);
  // Someone who only reads the docs never loads the editor.
  const [hasDiagram, setHasDiagram] = useState(!docs);
  if (!docs && !hasDiagram) setHasDiagram(true);
  useEffect(() => void (notice && toast.warning(notice.text, { duration: 12_000 })), [notice]);
  useEffect(() => {
    const listening = new AbortController();
    followHistory(workspace, listening.signal);
    return () => listening.abort();
  }, [workspace]);
  useKeptPage();
  const banners = (
    <>
      <SavingBanner session={session} />
      <TroubleBanner />
    </>
  );
  return (
    <>
      {hasDiagram && <DiagramScreen isBehind={Boolean(docs)} banners={banners} />}
      {docs && <LazyDocs place={docs} banners={banners} />}
      <Dialogs />
    </>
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
      workspace.set({ editorShown: !isCompact(), docs: docsPlaceOf(location) });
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
