import { Link2 } from "lucide-react";
import { useState } from "react";
import { EmptyState } from "@/components/ui/notice";
import { useWorkspaceState } from "@/components/workspace/context";
import type { Member, ShareLink } from "@/lib/project/sharing";
import { createLink, revokeLink, type NewLink } from "@/lib/workspace/sharing-api";
import { LinkRow } from "./link-row";
import { Loaded, type LiveList } from "./live-list";
import { LocalNotice } from "./local-notice";
import { NewLinkForm } from "./new-link-form";

interface LinksTabProps {
  links: LiveList<ShareLink>;
  members: LiveList<Member>;
  isPublished: boolean;
}

export function LinksTab({ links, members, isPublished }: LinksTabProps) {
  const projectId = useWorkspaceState((state) => state.project.id);
  const [newId, setNewId] = useState<string>();
  const create = async (terms: NewLink) => {
    const link = await createLink(projectId, terms);
    links.changed((all) => [...all.filter(({ id }) => id !== link.id), link]);
    setNewId(link.id);
  };
  const revoke = async ({ id }: ShareLink, keepMembers: boolean) => {
    await revokeLink(projectId, id, keepMembers);
    links.changed((all) => all.filter((link) => link.id !== id));
    members.reload();
  };
  const isPrivate = members.items?.length === 1 && !isPublished;
  return (
    <>
      <NewLinkForm onCreate={create} />
      <Loaded list={links} label="Loading the links…">
        {(all) =>
          all.length === 0 ? (
            <div className="rounded-lg border border-dashed border-line-strong">
              <EmptyState
                icon={Link2}
                title={isPrivate ? "Only you can open it" : "There are no links"}
                text="Make a link and send it. Whoever opens it joins the project in the link's role."
              />
            </div>
          ) : (
            <>
              <ul aria-label="Links" className="divide-y rounded-lg border">
                {all.toReversed().map((link) => (
                  <LinkRow
                    key={link.id}
                    link={link}
                    members={members.items?.filter(({ linkId }) => linkId === link.id) ?? []}
                    isNew={link.id === newId}
                    onRevoke={(keepMembers) => revoke(link, keepMembers)}
                  />
                ))}
              </ul>
              <LocalNotice what="links" items={all} />
            </>
          )
        }
      </Loaded>
    </>
  );
}
