import clsx from "clsx";
import { Bookmark, BookmarkX, Dot, Ellipsis, Minus, Pencil, Plus } from "lucide-react";
import { Avatar } from "@/components/ui/avatar";
import { IconButton } from "@/components/ui/button";
import { Menu, MenuItem } from "@/components/ui/menu";
import type { Version } from "@/lib/project/versions";
import { authorsOf, linesOf, reasonOf, timeOf, titleOf } from "./wording";

const AVATARS_SHOWN = 4;

const MARKS = {
  added: { icon: Plus, className: "text-success" },
  removed: { icon: Minus, className: "text-danger" },
  changed: { icon: Pencil, className: "text-warning" },
  other: { icon: Dot, className: "text-muted" },
};

export function Authors({ version }: { version: Version }) {
  const { authors } = version;
  if (authors.length === 0) return null;
  return (
    <span className="flex min-w-0 items-center gap-1.5 text-xs text-muted">
      <span className="flex shrink-0 gap-0.5">
        {authors.slice(0, AVATARS_SHOWN).map(({ id, name }, at) => (
          <Avatar key={at} small person={{ id: id ?? undefined, name }} />
        ))}
      </span>
      <span className="truncate" title={authors.map(({ name }) => name).join(", ")}>
        {authorsOf(version)}
      </span>
    </span>
  );
}

export function Summary({ version: { summary } }: { version: Version }) {
  return (summary ? linesOf(summary) : []).map(({ kind, text }) => {
    const { icon: Icon, className } = MARKS[kind];
    return (
      <span key={kind} className="flex min-w-0 gap-1.5 text-xs">
        <Icon size={12} className={clsx("mx-1 mt-0.5 shrink-0", className)} aria-hidden />
        <span className="line-clamp-2 wrap-anywhere">{text}</span>
      </span>
    );
  });
}

interface VersionRowProps {
  version: Version;
  onPreview: () => void;
  onName: () => void;
  onRemoveName: () => void;
}

export function VersionRow({ version, onPreview, onName, onRemoveName }: VersionRowProps) {
  const { name, createdAt } = version;
  const reason = reasonOf(version);
  return (
    <li className="relative">
      <button
        type="button"
        onClick={onPreview}
        className="flex w-full flex-col gap-1 rounded-md py-2 pr-9 pl-2 text-left -outline-offset-2 hover:bg-hover"
      >
        {name && (
          <span className="flex gap-1.5 font-semibold text-accent-ink">
            <Bookmark size={14} className="mx-0.75 mt-0.75 shrink-0 fill-current" aria-hidden />
            <span className="line-clamp-2 wrap-anywhere">{name}</span>
          </span>
        )}
        <span className="flex items-baseline gap-2">
          <time dateTime={createdAt} className="shrink-0 font-medium tabular-nums">
            {timeOf(createdAt)}
          </time>
          {reason && <span className="line-clamp-2 text-xs wrap-anywhere text-muted">{reason}</span>}
        </span>
        <Summary version={version} />
        <Authors version={version} />
      </button>
      <Menu
        trigger={
          <IconButton
            small
            label={`Actions for ${titleOf(version)}`}
            icon={Ellipsis}
            className="absolute top-1.5 right-1.5"
          />
        }
      >
        <MenuItem icon={name ? Pencil : Bookmark} onSelect={onName}>
          {name ? "Rename" : "Give it a name"}
        </MenuItem>
        {name && (
          <MenuItem icon={BookmarkX} onSelect={onRemoveName}>
            Remove the name
          </MenuItem>
        )}
      </Menu>
    </li>
  );
}
