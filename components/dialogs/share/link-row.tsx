import { Clock, KeyRound, Users, type LucideIcon } from "lucide-react";
import { use, useEffect, useRef, useState, type ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { Checkbox, Input } from "@/components/ui/field";
import { TimeAgo } from "@/components/ui/time-ago";
import { WorkspaceContext } from "@/components/workspace/context";
import { DOCS_PARAMETER } from "@/lib/project/docs-path";
import type { Member, ShareLink } from "@/lib/project/sharing";
import { counted } from "@/lib/schema/diagnostics";
import { CopyButton } from "../copy-button";
import { Confirmation } from "./confirmation";
import { hasExpired, momentOf } from "./expiry";
import { ROLE_LABELS, ROLE_VERBS } from "./role-labels";
import { useChange } from "./use-change";

function Fact({ icon: Icon, children }: { icon: LucideIcon; children: ReactNode }) {
  return (
    <span className="flex min-w-0 items-center gap-1">
      <Icon size={12} className="shrink-0" aria-hidden />
      <span className="truncate">{children}</span>
    </span>
  );
}

interface LinkRowProps {
  link: ShareLink;
  /** Those who have their role by it. */
  members: readonly Member[];
  /** It has just been made, so it is about to be copied. */
  isNew: boolean;
  onRevoke: (keepMembers: boolean) => Promise<void>;
}

export function LinkRow({ link, members, isNew, onRevoke }: LinkRowProps) {
  const [isAsking, setAsking] = useState(false);
  const [keepMembers, setKeepMembers] = useState(false);
  const [opensDocs, setOpensDocs] = useState(Boolean(use(WorkspaceContext)?.state.docs));
  const url = opensDocs ? `${link.url}?${DOCS_PARAMETER}` : link.url;
  const { run, isBusy, failure } = useChange();
  const copyButton = useRef<HTMLButtonElement>(null);
  useEffect(() => void (isNew && copyButton.current?.focus()), [isNew]);
  const isExpired = hasExpired(link);
  const revoke = () => run(() => onRevoke(keepMembers));
  return (
    <li className="flex flex-col gap-2 p-3">
      <div className="flex flex-wrap items-center gap-x-3 gap-y-1 text-xs text-muted">
        <span className="text-sm font-medium text-ink">{ROLE_LABELS[link.role]}</span>
        {link.hasPassword && <Fact icon={KeyRound}>Password</Fact>}
        {link.expiresAt && (
          <Fact icon={Clock}>
            {isExpired ? "Expired" : "Until"} {momentOf(link.expiresAt)}
          </Fact>
        )}
        {members.length > 0 && (
          <Fact icon={Users}>
            {members.length > 2
              ? counted(members.length, "person", "people")
              : members.map(({ name }) => name).join(", ")}
          </Fact>
        )}
        <span className="sm:ml-auto">
          Made <TimeAgo time={link.createdAt} />
        </span>
      </div>
      {isExpired ? (
        <div className="flex items-center gap-2">
          <p className="flex-1 text-muted">It no longer gives anyone access.</p>
          <Button variant="ghost" busy={isBusy} onClick={revoke}>
            Delete
          </Button>
        </div>
      ) : (
        <div className="flex gap-2">
          <Input
            readOnly
            aria-label={`Link to ${ROLE_VERBS[link.role]}`}
            value={url}
            onFocus={(event) => event.target.select()}
            className="truncate font-mono text-xs"
          />
          <CopyButton ref={copyButton} text={url} className="w-22" />
          <Button variant="ghost" aria-expanded={isAsking} onClick={() => setAsking(!isAsking)}>
            Revoke
          </Button>
        </div>
      )}
      {!isExpired && (
        <Checkbox checked={opensDocs} onChange={setOpensDocs}>
          Open on the Docs page
        </Checkbox>
      )}
      {isAsking && !isExpired && (
        <Confirmation
          question="Revoke this link?"
          action="Revoke the link"
          busy={isBusy}
          onConfirm={revoke}
          onCancel={() => setAsking(false)}
        >
          <p className="text-muted">
            {keepMembers
              ? "It lets nobody else in. Those who came by it stay until you remove them."
              : "It stops working, and those who came by it lose that access at once."}
          </p>
          <Checkbox checked={keepMembers} onChange={setKeepMembers}>
            Keep the people who came by it
          </Checkbox>
        </Confirmation>
      )}
      {failure}
    </li>
  );
}
