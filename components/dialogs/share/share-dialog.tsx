"use client";
import { Eye, Link2, Lock, Pencil } from "lucide-react";
import { useCallback, useState } from "react";
import { Button } from "@/components/ui/button";
import { Dialog } from "@/components/ui/dialog";
import { Input } from "@/components/ui/field";
import { EmptyState, Notice } from "@/components/ui/notice";
import { Progress } from "@/components/ui/progress";
import { TimeAgo } from "@/components/ui/time-ago";
import { useRequest } from "@/components/ui/use-request";
import { useWorkspaceState } from "@/components/workspace/context";
import type { ShareLink } from "@/lib/project/sharing";
import { canEdit, type LinkRole } from "@/lib/project/protocol";
import { copyProject } from "@/lib/workspace/api";
import { createLink, listLinks, revokeLink } from "@/lib/workspace/sharing-api";
import { CopyButton } from "../copy-button";
import { Failure } from "../failure";
import { ROLE_LABELS } from "./role-labels";

const LOOPBACK = /^(?:(?:.+\.)?localhost|127(?:\.\d+){3}|\[::1\])$/;

const addressOf = (link: ShareLink) => new URL(link.url, location.href);

export function ShareDialog({ onClose }: { onClose: () => void }) {
  const { id, name, role } = useWorkspaceState((state) => state.project);
  const isOwner = role === "owner";
  return (
    <Dialog
      title={`Share “${name}”`}
      description={isOwner ? "Whoever has a link can open the project, with no account." : undefined}
      size={isOwner ? "medium" : "small"}
      onClose={onClose}
    >
      {isOwner ? <Links projectId={id} /> : <NotOwner projectId={id} role={role} />}
    </Dialog>
  );
}

/** Runs a change, and keeps its failure for the dialog to show. */
function useChange() {
  const [status, setStatus] = useState<"busy" | Error>();
  const run = (change: () => Promise<void>) => {
    setStatus("busy");
    change().then(() => setStatus(undefined), setStatus);
  };
  return {
    run,
    isBusy: status === "busy",
    failure: status instanceof Error && <Notice tone="error">{status.message}</Notice>,
  };
}

function NotOwner({ projectId, role }: { projectId: string; role: LinkRole }) {
  const { run, isBusy, failure } = useChange();
  return (
    <>
      {" "}
      <EmptyState
        icon={Lock}
        title="Only the owner makes links"
        text={`You came by a link that lets you ${canEdit(role) ? "edit" : "view"} this project. Ask its owner for another, or make a copy, which is yours to share.`}
      >
        <Button
          busy={isBusy}
          onClick={() => run(async () => location.assign((await copyProject(projectId)).url))}
        >
          Make my own copy
        </Button>
      </EmptyState>
      {failure}
    </>
  );
}

function Links({ projectId }: { projectId: string }) {
  const request = useRequest(useCallback((signal: AbortSignal) => listLinks(projectId, signal), [projectId]));
  const { run, failure } = useChange();
  const links = request.value;
  const create = (role: LinkRole) =>
    run(async () => {
      const link = await createLink(projectId, { role });
      request.update((all) => [...all.filter(({ id }) => id !== link.id), link]);
      // The list may still have been on its way.
      if (!links) request.reload();
    });
  const revoke = ({ id }: ShareLink) =>
    run(async () => {
      await revokeLink(projectId, id, false);
      request.update((all) => all.filter((link) => link.id !== id));
    });

  return (
    <>
      <div className="flex flex-wrap gap-2">
        <Button icon={Eye} onClick={() => create("viewer")}>
          New link to view
        </Button>
        <Button icon={Pencil} onClick={() => create("editor")}>
          New link to edit
        </Button>
      </div>
      {failure}
      {request.error && <Failure error={request.error} onRetry={request.reload} />}
      {!links && !request.error && <Progress label="Loading the links…" />}
      {links?.length === 0 && (
        <div className="rounded-lg border border-dashed border-line-strong">
          <EmptyState
            icon={Link2}
            title="Only you can open it"
            text="The project is private until you make a link."
          />
        </div>
      )}
      {!!links?.length && (
        <ul aria-label="Links" className="divide-y rounded-lg border">
          {links.map((link) => (
            <LinkRow key={link.id} link={link} onRevoke={() => revoke(link)} />
          ))}
        </ul>
      )}
      {links?.some((link) => LOOPBACK.test(addressOf(link).hostname)) && (
        <Notice tone="info">
          These links work only on this machine. For others to reach it, start Crowfoot with{" "}
          <code className="font-mono text-xs whitespace-nowrap">--host 0.0.0.0</code> and set{" "}
          <code className="font-mono text-xs">CROWFOOT_URL</code> to the address that they use.
        </Notice>
      )}
    </>
  );
}

function LinkRow({ link, onRevoke }: { link: ShareLink; onRevoke: () => void }) {
  const [isAsking, setAsking] = useState(false);
  const { href } = addressOf(link);
  return (
    <li className="flex flex-wrap items-center gap-2 p-2.5">
      <div className="w-full sm:w-24">
        <p className="font-medium">{ROLE_LABELS[link.role]}</p>
        <p className="truncate text-xs text-muted">
          <TimeAgo time={link.createdAt} />
        </p>
      </div>
      {isAsking ? (
        <>
          <p className="min-w-0 flex-1 text-xs">Everyone who came by this link loses access at once.</p>
          <Button autoFocus onClick={() => setAsking(false)}>
            Keep
          </Button>
          <Button variant="danger" onClick={onRevoke}>
            Revoke the link
          </Button>
        </>
      ) : (
        <>
          <div className="min-w-0 flex-1">
            <Input
              readOnly
              aria-label={`Link to ${canEdit(link.role) ? "edit" : "view"}`}
              value={href}
              onFocus={(event) => event.target.select()}
              className="truncate font-mono text-xs"
            />
          </div>
          <CopyButton variant="primary" text={href} className="w-22" />
          <Button variant="ghost" onClick={() => setAsking(true)}>
            Revoke
          </Button>
        </>
      )}
    </li>
  );
}
