import { CopyPlus, LogOut } from "lucide-react";
import { useState } from "react";
import { Button } from "@/components/ui/button";
import { Dialog } from "@/components/ui/dialog";
import { useWorkspaceState } from "@/components/workspace/context";
import { canComment, type LinkRole } from "@/lib/project/protocol";
import { copyProject, leaveProject } from "@/lib/workspace/api";
import { listMembers } from "@/lib/workspace/sharing-api";
import { Confirmation } from "./confirmation";
import { useLiveList } from "./live-list";
import { MemberLine, MemberList } from "./member-list";
import { useChange } from "./use-change";

const ABILITIES: Record<LinkRole, string> = { viewer: "view", commenter: "comment on", editor: "edit" };

function People() {
  return <MemberList members={useLiveList(listMembers)} row={(member) => <MemberLine member={member} />} />;
}

export function NotOwner({ title, role, onClose }: { title: string; role: LinkRole; onClose: () => void }) {
  const projectId = useWorkspaceState((state) => state.project.id);
  const [isLeaving, setLeaving] = useState(false);
  const { run, isBusy, failure } = useChange();
  const copy = async () => location.assign((await copyProject(projectId)).url);
  const leave = () => leaveProject(projectId).then(() => location.assign("/"));
  return (
    <Dialog
      title={title}
      description={`You can ${ABILITIES[role]} this project. Only the owner makes links and changes roles.`}
      onClose={onClose}
    >
      {canComment(role) && <People />}
      <p className="text-muted">
        A copy is yours to change and to share. It has the text and the layout, and none of the people,
        comments or history.
      </p>
      <div className="flex flex-wrap justify-between gap-2">
        <Button variant="primary" icon={CopyPlus} busy={isBusy && !isLeaving} onClick={() => run(copy)}>
          Make my own copy
        </Button>
        <Button
          variant="ghost"
          icon={LogOut}
          aria-expanded={isLeaving}
          onClick={() => setLeaving(!isLeaving)}
        >
          Leave
        </Button>
      </div>
      {isLeaving && (
        <Confirmation
          question="Leave this project?"
          action="Leave the project"
          busy={isBusy}
          onConfirm={() => run(leave)}
          onCancel={() => setLeaving(false)}
        >
          <p className="text-muted">It goes from your list, and you need a link to come back.</p>
        </Confirmation>
      )}
      {failure}
    </Dialog>
  );
}
