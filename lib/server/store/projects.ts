import type { Pool } from "pg";
import type { LinkRole } from "@/lib/project/protocol";
import type { PrismaClient, Project } from "./generated/client";
import { isWellFormed, newId } from "./ids";

/** A project, with what one person has been granted in it. */
export type ProjectRecord = Project & {
  readonly grants: readonly { readonly role: LinkRole; readonly link: { expiresAt: Date | null } | null }[];
};

/** A filter for the grants that count: not taken away, and not given by a link that has expired. */
export const inForce = () => ({
  removedAt: null,
  OR: [{ linkId: null }, { link: { expiresAt: null } }, { link: { expiresAt: { gt: new Date() } } }],
});

const grantsOf = (userId: string) => ({
  grants: { where: { userId, ...inForce() }, select: { role: true, link: { select: { expiresAt: true } } } },
});

export class Projects {
  constructor(
    private readonly prisma: PrismaClient,
    private readonly pool: Pool,
  ) {}

  /** `content` is the document's first Yjs update, which is committed with the project. */
  async create(ownerId: string, name: string, content: Uint8Array): Promise<string> {
    const id = newId();
    // Not through Prisma, for the same reason as the update log.
    await this.pool.query(
      `WITH project AS (
         INSERT INTO "Project" (id, name, "ownerId", "createdAt", "updatedAt") VALUES ($1, $2, $3, $4, $4) RETURNING id)
       INSERT INTO "DocumentUpdate" ("projectId", data) SELECT id, $5 FROM project`,
      [id, name, ownerId, new Date().toISOString(), content],
    );
    return id;
  }

  async find(id: string, userId: string): Promise<ProjectRecord | null> {
    if (!isWellFormed(id)) return null;
    return this.prisma.project.findUnique({ where: { id }, include: grantsOf(userId) });
  }

  /** Those that the person owns or has a grant in, the last changed first. */
  list(userId: string, trashed: boolean): Promise<ProjectRecord[]> {
    return this.prisma.project.findMany({
      where: {
        trashedAt: trashed ? { not: null } : null,
        OR: [{ ownerId: userId }, { grants: { some: { userId, ...inForce() } } }],
      },
      include: grantsOf(userId),
      orderBy: [{ updatedAt: "desc" }, { id: "asc" }],
    });
  }

  async update(id: string, data: Partial<Pick<Project, "name" | "updatedAt" | "trashedAt">>): Promise<void> {
    await this.prisma.project.updateMany({ where: { id }, data });
  }

  async remove(id: string): Promise<void> {
    await this.prisma.project.deleteMany({ where: { id } });
  }
}
