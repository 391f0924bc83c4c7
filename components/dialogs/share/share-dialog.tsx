"use client";
import { Tabs } from "radix-ui";
import { useEffect } from "react";
import { Dialog } from "@/components/ui/dialog";
import { useWorkspaceState } from "@/components/workspace/context";
import { listLinks, listMembers, listPublications } from "@/lib/workspace/sharing-api";
import { LinksTab } from "./links-tab";
import { useLiveList } from "./live-list";
import { NotOwner } from "./not-owner";
import { PeopleTab } from "./people-tab";
import { PublishTab } from "./publish-tab";

function OwnerTabs() {
  const links = useLiveList(listLinks);
  const members = useLiveList(listMembers);
  const publications = useLiveList(listPublications);
  const isPublished = !!publications.items?.length;
  const tabs = [
    {
      label: "Links",
      badge: links.items?.length,
      panel: <LinksTab links={links} members={members} isPublished={isPublished} />,
    },
    { label: "People", badge: members.items?.length, panel: <PeopleTab members={members} links={links} /> },
    { label: "Publish", badge: isPublished && "On", panel: <PublishTab publications={publications} /> },
  ];
  return (
    <Tabs.Root defaultValue="Links">
      <Tabs.List aria-label="Ways to share" className="mb-4 flex gap-1 border-b">
        {tabs.map(({ label, badge }) => (
          <Tabs.Trigger
            key={label}
            value={label}
            className="-mb-px flex h-9 items-center gap-1.5 rounded-t-md border-b-2 border-transparent px-2.5 font-medium text-muted hover:text-ink focus-visible:-outline-offset-2 aria-selected:border-accent aria-selected:text-ink"
          >
            {label}{" "}
            {!!badge && <span className="rounded-full bg-sunken px-1.5 text-xs text-muted">{badge}</span>}
          </Tabs.Trigger>
        ))}
      </Tabs.List>
      {/* They stay mounted, so that a look at another tab loses nothing that was typed. */}
      {tabs.map(({ label, panel }) => (
        <Tabs.Content
          key={label}
          value={label}
          forceMount
          tabIndex={-1}
          className="flex flex-col gap-3 outline-none data-[state=inactive]:hidden"
        >
          {panel}
        </Tabs.Content>
      ))}
    </Tabs.Root>
  );
}

export function ShareDialog({ onClose }: { onClose: () => void }) {
  const { name, role } = useWorkspaceState((state) => state.project);
  const accessLost = useWorkspaceState((state) => state.accessLost);
  useEffect(() => void (accessLost && onClose()), [accessLost, onClose]);
  const title = `Share “${name}”`;
  if (role !== "owner") return <NotOwner title={title} role={role} onClose={onClose} />;
  return (
    <Dialog title={title} size="medium" onClose={onClose}>
      <OwnerTabs />
    </Dialog>
  );
}
