import type { Role } from "@/lib/project/protocol";
import { Refusal } from "./refusal";
import type { ProjectRecord, Projects } from "./store/projects";

const LOWEST_FIRST: readonly Role[] = ["viewer", "commenter", "editor", "owner"];

const RULES = {
  describe: { needs: "viewer", inTrash: true, phrase: "see this project" },
  read: { needs: "viewer", inTrash: false, phrase: "read this project" },
  comment: { needs: "commenter", inTrash: false, phrase: "comment on this project" },
  // Whoever has a viewer's link does not learn who else has access, nor what has been deleted.
  "list-members": { needs: "commenter", inTrash: false, phrase: "list this project's members" },
  "read-history": { needs: "editor", inTrash: false, phrase: "see this project's history" },
  edit: { needs: "editor", inTrash: false, phrase: "change this project" },
  // An editor who could make links could keep their access after their own link is revoked.
  share: { needs: "owner", inTrash: false, phrase: "manage who has access to this project" },
  discard: { needs: "owner", inTrash: true, phrase: "delete or restore this project" },
} as const satisfies Record<string, { needs: Role; inTrash: boolean; phrase: string }>;

export type Action = keyof typeof RULES;

export interface Access {
  readonly project: ProjectRecord;
  readonly userId: string;
  readonly role: Role;
}

/** The first moment at which one of the person's links expires. */
export function nextExpiry({ project }: Access): Date | undefined {
  return project.grants.flatMap(({ link }) => link?.expiresAt ?? []).sort((a, b) => +a - +b)[0];
}

/** A project in the trash is there for its owner alone. */
export function accessTo(project: ProjectRecord, userId: string): Access | undefined {
  if (project.ownerId === userId) return { project, userId, role: "owner" };
  const role = LOWEST_FIRST.findLast((role) => project.grants.some((grant) => grant.role === role));
  return role && !project.trashedAt ? { project, userId, role } : undefined;
}

/**
 * May this caller do that to this project? Pages, routes and sockets all ask here. Throws a `Refusal`, which
 * for a stranger is the same as for a project that does not exist.
 */
export async function authorize(
  projects: Projects,
  userId: string | undefined,
  projectId: string,
  action: Action,
): Promise<Access> {
  const { needs, inTrash, phrase } = RULES[action];
  const project = userId && (await projects.find(projectId, userId));
  const access = project ? accessTo(project, userId) : undefined;
  if (!access) {
    throw new Refusal(404, "project-not-found", "There is no such project, or it is not shared with you.");
  }
  if (access.project.trashedAt && !inTrash) {
    throw new Refusal(404, "project-in-trash", "This project is in the trash. Restore it first.");
  }
  if (LOWEST_FIRST.indexOf(access.role) < LOWEST_FIRST.indexOf(needs)) {
    throw new Refusal(
      403,
      "forbidden",
      `Your role, ${access.role}, does not let you ${phrase}. Ask its owner.`,
    );
  }
  return access;
}
