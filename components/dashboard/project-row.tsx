import { ArchiveRestore, Copy, Ellipsis, LogOut, Pencil, Table2, Trash2, Users } from "lucide-react";
import { ArchiveItem } from "@/components/archive/archive-item";
import { Button, IconButton } from "@/components/ui/button";
import { Menu, MenuItem, MenuSeparator } from "@/components/ui/menu";
import { TimeAgo } from "@/components/ui/time-ago";
import type { ProjectSummary } from "@/lib/project/api-types";
import { canEdit } from "@/lib/project/protocol";
import { ROLE_LABELS } from "../dialogs/share/role-labels";
import type { Question } from "./project-dialogs";
import type { Projects } from "./use-projects";

interface ProjectRowProps {
  project: ProjectSummary;
  actions: Projects;
  onAsk: (question: Question) => void;
}

export function ProjectRow({ project, actions, onAsk }: ProjectRowProps) {
  const { name, role, trashedAt } = project;
  const ask = (kind: Question["kind"]) => () => onAsk({ kind, project });
  const Icon = trashedAt ? Trash2 : role === "owner" ? Table2 : Users;
  return (
    <li className="relative flex items-center gap-3 py-2.5 pr-2.5 pl-3 first:rounded-t-[inherit] last:rounded-b-[inherit] has-[a:hover]:bg-sunken">
      <span className="flex size-8 shrink-0 items-center justify-center rounded-lg bg-accent-soft text-accent-ink">
        <Icon size={16} aria-hidden />
      </span>
      <div className="min-w-0 flex-1">
        <p className="truncate font-medium">
          {trashedAt ? (
            name
          ) : (
            <a
              href={project.url}
              className="outline-none after:absolute after:inset-0 after:rounded-lg after:-outline-offset-2 after:outline-accent-ink focus-visible:after:outline-2"
            >
              {name}
            </a>
          )}
        </p>
        <p className="truncate text-xs text-muted">
          {trashedAt ? "Deleted " : "Edited "}
          <TimeAgo time={trashedAt ?? project.updatedAt} />
          {role !== "owner" && ` · Shared with you · ${ROLE_LABELS[role]}`}
        </p>
      </div>
      {trashedAt ? (
        <>
          <Button
            small
            icon={ArchiveRestore}
            aria-label={`Restore ${name}`}
            onClick={() => actions.restore(project)}
          >
            Restore
          </Button>
          <IconButton label={`Delete ${name} for good`} icon={Trash2} onClick={ask("destroy")} />
        </>
      ) : (
        <Menu trigger={<IconButton label={`Actions for ${name}`} icon={Ellipsis} className="relative" />}>
          {canEdit(role) && (
            <MenuItem icon={Pencil} onSelect={ask("rename")}>
              Rename
            </MenuItem>
          )}
          <MenuItem icon={Copy} onSelect={() => actions.duplicate(project)}>
            {role === "owner" ? "Duplicate" : "Make my own copy"}
          </MenuItem>
          {canEdit(role) && <ArchiveItem project={project} />}
          <MenuSeparator />
          {role === "owner" ? (
            <MenuItem icon={Trash2} danger onSelect={() => actions.trash(project)}>
              Move to the trash
            </MenuItem>
          ) : (
            <MenuItem icon={LogOut} danger onSelect={ask("leave")}>
              Leave
            </MenuItem>
          )}
        </Menu>
      )}
    </li>
  );
}
