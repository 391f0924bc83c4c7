import type { LinkRole } from "@/lib/project/protocol";
import type { PrismaClient, ShareLink } from "./generated/client";
import { isWellFormed, newId, newToken } from "./ids";

export type LinkRecord = ShareLink;

export class Links {
  constructor(private readonly prisma: PrismaClient) {}

  create(projectId: string, role: LinkRole): Promise<LinkRecord> {
    return this.prisma.shareLink.create({ data: { id: newId(), token: newToken(), projectId, role } });
  }

  list(projectId: string): Promise<LinkRecord[]> {
    return this.prisma.shareLink.findMany({
      where: { projectId },
      orderBy: [{ createdAt: "asc" }, { id: "asc" }],
    });
  }

  /** The link, unless it is revoked or its project is in the trash. */
  async findLive(token: string): Promise<LinkRecord | null> {
    if (!isWellFormed(token)) return null;
    return this.prisma.shareLink.findUnique({ where: { token, project: { trashedAt: null } } });
  }

  async grant({ id: linkId, projectId, role }: LinkRecord, userId: string): Promise<void> {
    await this.prisma.grant.createMany({
      data: { id: newId(), projectId, userId, linkId, role },
      skipDuplicates: true,
    });
  }

  /** Removes the link and every grant that it gave. Tells whether the project had such a link. */
  async revoke(projectId: string, id: string): Promise<boolean> {
    return (
      isWellFormed(id) && (await this.prisma.shareLink.deleteMany({ where: { id, projectId } })).count > 0
    );
  }
}
