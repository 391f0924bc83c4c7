import { useState, type ReactNode } from "react";
import { useMe } from "@/components/account/me";
import { Avatar } from "@/components/ui/avatar";
import { matcher, SearchInput } from "@/components/ui/search-input";
import type { Member, ShareLink } from "@/lib/project/sharing";
import { momentOf } from "./expiry";
import { Loaded, type LiveList } from "./live-list";
import { ROLE_LABELS, ROLE_VERBS } from "./role-labels";

const SEARCH_FROM = 9;
/** A link that was posted in public can bring thousands. */
const MOST_SHOWN = 100;

interface MemberLineProps {
  member: Member;
  link?: ShareLink;
  /** Stands in place of the role's name. */
  control?: ReactNode;
}

export function MemberLine({ member, link, control }: MemberLineProps) {
  const isMe = useMe()?.id === member.id;
  const facts = [
    member.guest ? "No account" : member.email,
    link && `By a link to ${ROLE_VERBS[link.role]}`,
    member.expiresAt && `Until ${momentOf(member.expiresAt)}`,
  ];
  return (
    <div className="flex min-h-9 flex-wrap items-center gap-x-2.5 gap-y-1.5">
      <Avatar person={member} />
      <div className="min-w-0 grow basis-28">
        <p className="truncate font-medium">
          {member.name}
          {isMe && <span className="font-normal text-muted"> (you)</span>}
        </p>
        <p className="text-xs wrap-anywhere text-muted">{facts.filter(Boolean).join(" · ")}</p>
      </div>
      {control ?? <span className="shrink-0 px-2 text-muted">{ROLE_LABELS[member.role]}</span>}
    </div>
  );
}

export function MemberList({
  members,
  row,
}: {
  members: LiveList<Member>;
  row: (member: Member) => ReactNode;
}) {
  const [query, setQuery] = useState("");
  const matches = matcher(query);
  return (
    <Loaded list={members} label="Loading the people…">
      {(all) => {
        const found = all.filter(({ name, email = "" }) => matches(`${name} ${email}`));
        return (
          <>
            {(all.length >= SEARCH_FROM || query) && (
              <SearchInput label="Find a person" value={query} onChange={setQuery} />
            )}
            <ul aria-label="People" className="divide-y rounded-lg border empty:hidden">
              {found.slice(0, MOST_SHOWN).map((member) => (
                <li key={member.id} className="flex flex-col gap-2 px-3 py-2">
                  {row(member)}
                </li>
              ))}
            </ul>
            {(found.length === 0 || found.length > MOST_SHOWN) && (
              <p role="status" className="text-center text-muted">
                {found.length === 0
                  ? "Nobody here has that name."
                  : `These are the first ${MOST_SHOWN} of ${found.length}. Search to find the others.`}
              </p>
            )}
          </>
        );
      }}
    </Loaded>
  );
}
