import { Refusal } from "../refusal";
import type { PrismaClient, ShareLink } from "./generated/client";
import { isWellFormed, newId, newToken } from "./ids";

export type LinkRecord = ShareLink;

const MAX_LINKS = 1000;

export class Links {
  constructor(private readonly prisma: PrismaClient) {}

  async create(
    projectId: string,
    terms: Pick<LinkRecord, "role" | "expiresAt" | "passwordHash">,
  ): Promise<LinkRecord> {
    if ((await this.prisma.shareLink.count({ where: { projectId } })) >= MAX_LINKS) {
      const message = `A project can have ${MAX_LINKS} links. Revoke one that is no longer needed.`;
      throw new Refusal(409, "too-many-links", message);
    }
    return this.prisma.shareLink.create({ data: { id: newId(), token: newToken(), projectId, ...terms } });
  }

  list(projectId: string): Promise<LinkRecord[]> {
    return this.prisma.shareLink.findMany({
      where: { projectId },
      orderBy: [{ createdAt: "asc" }, { id: "asc" }],
    });
  }

  /** The link, unless it is revoked or its project is in the trash. It may have expired. */
  async find(token: string): Promise<LinkRecord | null> {
    if (!isWellFormed(token)) return null;
    return this.prisma.shareLink.findUnique({ where: { token, project: { trashedAt: null } } });
  }
}
