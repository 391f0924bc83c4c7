import type { LinkRole } from "@/lib/project/protocol";
import type { Member } from "@/lib/project/sharing";
import type { Access } from "../access";
import type { Core } from "../core";
import { Refusal } from "../refusal";
import type { LinkRecord } from "../store/links";
import { listMembers } from "./member-list";
import { Roster } from "./roster";

/** Who has access to a project. Each change reaches open sockets and dialogs before it resolves. */
export class Members {
  constructor(private readonly core: Core) {}

  list(access: Access): Promise<Member[]> {
    return listMembers(this.core.database.prisma, access);
  }

  /** Whether the person needs nothing from the link, is barred from it, or is new to it. */
  async standingAt(link: LinkRecord, userId: string): Promise<"admitted" | "barred" | "new"> {
    const project = await this.core.database.prisma.project.findUnique({
      where: { id: link.projectId },
      select: { ownerId: true, grants: { where: { linkId: link.id, userId }, select: { removedAt: true } } },
    });
    if (project?.ownerId === userId) return "admitted";
    const grant = project?.grants[0];
    return !grant ? "new" : grant.removedAt ? "barred" : "admitted";
  }

  /** The person may have the project open elsewhere, in a lower role. */
  async admit({ id, projectId }: LinkRecord, userId: string): Promise<void> {
    await Roster.change(this.core.database.prisma, projectId, (roster) => roster.admit(id, userId));
    await this.#takeEffect(projectId, [userId]);
  }

  async leave({ project, userId }: Access): Promise<void> {
    await Roster.change(this.core.database.prisma, project.id, (roster) => roster.leave(userId));
    await this.#takeEffect(project.id, [userId]);
  }

  async setRole(owner: Access, userId: string, role: LinkRole): Promise<void> {
    await this.#asOwner(owner, (roster) => roster.setRole(userId, role));
    await this.#takeEffect(owner.project.id, [userId]);
  }

  async remove(owner: Access, userId: string): Promise<void> {
    await this.#asOwner(owner, (roster) => roster.remove(userId));
    await this.#takeEffect(owner.project.id, [userId]);
  }

  async transfer(owner: Access, userId: string): Promise<void> {
    await this.#asOwner(owner, (roster) => roster.transfer(owner.userId, userId));
    await this.#takeEffect(owner.project.id, [owner.userId, userId]);
  }

  async revokeLink(owner: Access, linkId: string, keepMembers: boolean): Promise<void> {
    await this.#asOwner(owner, (roster) => roster.revokeLink(linkId, keepMembers));
    await this.#takeEffect(owner.project.id, "everyone");
  }

  /** The project may have changed hands since the route asked. */
  #asOwner({ project, userId }: Access, change: (roster: Roster) => Promise<void>): Promise<void> {
    return Roster.change(this.core.database.prisma, project.id, (roster) => {
      if (roster.ownerId === userId) return change(roster);
      throw new Refusal(403, "forbidden", "You no longer own this project, so nothing was changed.");
    });
  }

  /** Sockets first, so that a page does not fetch again what it may no longer see. */
  async #takeEffect(projectId: string, on: readonly string[] | "everyone"): Promise<void> {
    const { collaboration } = this.core;
    if (on === "everyone") await collaboration.reviewAccess(projectId);
    else await Promise.all(on.map((userId) => collaboration.reviewPerson(userId)));
    collaboration.announce(projectId, { type: "changed", topic: "members" });
  }
}
