/**
 * Changes to who has access to one project.
 *
 * A grant with `removedAt` gives nothing. It keeps a decision of the owner's that must outlast leaving and
 * coming back. With a link, it is a bar: that link does not let the person in. With none, it is a ceiling: links
 * that were made by then give the person no more than its role.
 */
import { LINK_ROLES, type LinkRole } from "@/lib/project/protocol";
import { Refusal } from "../refusal";
import type { Prisma, PrismaClient } from "../store/generated/client";
import { isWellFormed, newId } from "../store/ids";
import { lockUntilCommit } from "../store/locks";
import { inForce } from "../store/projects";

const USER_ID = /^[\w-]{1,64}$/;
const CEILING = { linkId: null, removedAt: { not: null } };

const lowerOf = (a: LinkRole, b: LinkRole) => LINK_ROLES.find((role) => role === a || role === b)!;

export class Roster {
  private constructor(
    private readonly store: Prisma.TransactionClient,
    private readonly projectId: string,
    /** Absent once the project has been deleted. */
    readonly ownerId: string | undefined,
  ) {}

  /** One change at a time, on any instance. The project's row is not locked, since every edit writes to it. */
  static change<T>(
    prisma: PrismaClient,
    projectId: string,
    work: (roster: Roster) => Promise<T>,
  ): Promise<T> {
    return prisma.$transaction(async (store) => {
      await lockUntilCommit(store, `roster ${projectId}`);
      const project = await store.project.findUnique({ where: { id: projectId }, select: { ownerId: true } });
      return work(new Roster(store, projectId, project?.ownerId));
    });
  }

  /** Does nothing for a link that has been revoked meanwhile, or that the person has come by or is barred from. */
  async admit(linkId: string, userId: string): Promise<void> {
    const { store, projectId } = this;
    const link = await store.shareLink.findUnique({ where: { id: linkId } });
    if (!link) return;
    const ceilings = await store.grant.findMany({
      where: { projectId, userId, linkId: null, removedAt: { gte: link.createdAt } },
    });
    const role = ceilings.map((ceiling) => ceiling.role).reduce(lowerOf, link.role);
    await store.grant.createMany({
      data: { id: newId(), projectId, userId, linkId, role },
      skipDuplicates: true,
    });
  }

  async setRole(userId: string, role: LinkRole): Promise<void> {
    const { store, projectId } = this;
    await this.#refuseUnlessMember(userId);
    await store.grant.updateMany({ where: { projectId, userId, removedAt: null }, data: { role } });
    await store.grant.deleteMany({ where: { projectId, userId, ...CEILING } });
    await store.grant.create({ data: { id: newId(), projectId, userId, role, removedAt: new Date() } });
  }

  async remove(userId: string): Promise<void> {
    const { store, projectId } = this;
    await this.#refuseUnlessMember(userId);
    const links = await store.shareLink.findMany({ where: { projectId }, select: { id: true, role: true } });
    const removedAt = new Date();
    await store.grant.deleteMany({ where: { projectId, userId } });
    await store.grant.createMany({
      data: links.map(({ id: linkId, role }) => ({
        id: newId(),
        projectId,
        userId,
        linkId,
        role,
        removedAt,
      })),
    });
  }

  async leave(userId: string): Promise<void> {
    if (userId === this.ownerId) {
      const message = "You own this project, so you cannot leave it. Transfer it or delete it instead.";
      throw new Refusal(409, "owner-cannot-leave", message);
    }
    await this.store.grant.deleteMany({ where: { projectId: this.projectId, userId, removedAt: null } });
  }

  async transfer(from: string, to: string): Promise<void> {
    const { store, projectId } = this;
    await this.#refuseUnlessMember(to);
    await store.project.update({ where: { id: projectId }, data: { ownerId: to } });
    await store.grant.deleteMany({ where: { projectId, userId: { in: [from, to] } } });
    await store.grant.create({ data: { id: newId(), projectId, userId: from, role: "editor" } });
  }

  /** The link's grants go with it, unless they are first made direct. */
  async revokeLink(linkId: string, keepMembers: boolean): Promise<void> {
    const { store, projectId } = this;
    if (!isWellFormed(linkId) || !(await store.shareLink.count({ where: { id: linkId, projectId } }))) {
      const message = "This project has no such link. It may have been revoked already.";
      throw new Refusal(404, "link-not-found", message);
    }
    if (keepMembers)
      await store.grant.updateMany({ where: { linkId, ...inForce() }, data: { linkId: null } });
    await store.shareLink.deleteMany({ where: { id: linkId } });
  }

  async #refuseUnlessMember(userId: string): Promise<void> {
    const { store, projectId } = this;
    if (userId === this.ownerId) {
      const message = "That is the project's owner. Name another member, or transfer the project first.";
      throw new Refusal(409, "member-is-owner", message);
    }
    if (USER_ID.test(userId) && (await store.grant.count({ where: { projectId, userId, ...inForce() } }))) {
      return;
    }
    const message = "This project has no such member. They may have left, or their link may have expired.";
    throw new Refusal(404, "member-not-found", message);
  }
}
