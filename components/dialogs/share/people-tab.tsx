import { Crown, UserMinus } from "lucide-react";
import { useState } from "react";
import { toast } from "sonner";
import { IconButton } from "@/components/ui/button";
import { Notice } from "@/components/ui/notice";
import { Select } from "@/components/ui/select";
import { useWorkspace } from "@/components/workspace/context";
import type { LinkRole } from "@/lib/project/protocol";
import type { Member, ShareLink } from "@/lib/project/sharing";
import { changeRole, removeMember, transferProject } from "@/lib/workspace/sharing-api";
import { Confirmation } from "./confirmation";
import { hasExpired } from "./expiry";
import type { LiveList } from "./live-list";
import { MemberLine, MemberList } from "./member-list";
import { ROLE_CHOICES } from "./role-labels";
import { useChange } from "./use-change";

interface Lists {
  members: LiveList<Member>;
  links: LiveList<ShareLink>;
}

function ManagedMember({ member, members, links }: Lists & { member: Member }) {
  const workspace = useWorkspace();
  const projectId = workspace.state.project.id;
  const [asking, setAsking] = useState<"remove" | "transfer">();
  const { run, isBusy, failure } = useChange();
  const { id, name } = member;
  const setRole = (role: LinkRole) =>
    run(async () => {
      await changeRole(projectId, id, role);
      members.changed((all) => all.map((other) => (other.id === id ? { ...other, role } : other)));
    });
  const remove = async () => {
    await removeMember(projectId, id);
    members.changed((all) => all.filter((other) => other.id !== id));
  };
  const transfer = async () => {
    await transferProject(projectId, id);
    workspace.set({ project: { ...workspace.state.project, role: "editor" } });
    toast.success(`${name} now owns the project.`);
  };
  const link = links.items?.find((link) => link.id === member.linkId);
  const liveLinks = links.items?.filter((link) => !hasExpired(link));
  const asked = { busy: isBusy, onCancel: () => setAsking(undefined) };
  if (member.role === "owner") return <MemberLine member={member} />;

  const control = (
    <div className="ml-auto flex items-center gap-0.5">
      <Select
        label={`Role of ${name}`}
        value={member.role}
        choices={ROLE_CHOICES}
        onChange={setRole}
        className="mr-1 w-34!"
      />
      <IconButton label={`Make ${name} the owner`} icon={Crown} onClick={() => setAsking("transfer")} />
      <IconButton label={`Remove ${name}`} icon={UserMinus} onClick={() => setAsking("remove")} />
    </div>
  );
  return (
    <>
      <MemberLine member={member} link={link} control={control} />
      {asking === "remove" && (
        <Confirmation question={`Remove ${name}?`} action="Remove" onConfirm={() => run(remove)} {...asked}>
          <p className="text-muted">
            They lose access at once. Only a link that you make later lets them back in.
          </p>
          {liveLinks?.length !== 0 && (
            <Notice tone="warning">
              While a link is live, they could still open it as a new guest or with another account. To be
              sure, revoke the links that they know, and keep the people who came by them.
            </Notice>
          )}
        </Confirmation>
      )}
      {asking === "transfer" && (
        <Confirmation
          question={`Make ${name} the owner?`}
          action="Transfer the project"
          onConfirm={() => run(transfer)}
          {...asked}
        >
          <p className="text-muted">
            You stay as an editor. From then on only they can share or delete the project, or give it back.
          </p>
          {member.guest && (
            <Notice tone="warning">
              They have no account. If their browser forgets them, nobody can manage the project.
            </Notice>
          )}
        </Confirmation>
      )}
      {failure}
    </>
  );
}

export function PeopleTab(lists: Lists) {
  return (
    <>
      <MemberList members={lists.members} row={(member) => <ManagedMember member={member} {...lists} />} />
      {lists.members.items?.length === 1 && (
        <p className="text-muted">Nobody else is here yet. People appear once they open one of your links.</p>
      )}
    </>
  );
}
