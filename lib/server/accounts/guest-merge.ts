import type { Person } from "@/lib/project/people";
import { moveAuthorship } from "../history/authorship";
import type { Prisma, PrismaClient } from "../store/generated/client";

type Transaction = Prisma.TransactionClient;

/**
 * The account gets from the guest's links what it would have got by opening them itself. So its bars and ceilings
 * (see `Roster`) hold, unless the owner has since chosen a role for the guest. The guest's own come along.
 */
async function mergeGrants(transaction: Transaction, guestId: string, userId: string): Promise<void> {
  // The roster's locks, so that an owner's change comes wholly before or after this.
  await transaction.$executeRaw`
    SELECT pg_advisory_xact_lock(hashtextextended('roster ' || id, 0))
    FROM (SELECT DISTINCT "projectId" AS id FROM "Grant" WHERE "userId" = ${guestId} ORDER BY 1) projects`;
  await transaction.$executeRaw`
    WITH decision AS (
      SELECT DISTINCT ON ("projectId") * FROM "Grant"
      WHERE "userId" IN (${userId}, ${guestId}) AND "linkId" IS NULL AND "removedAt" IS NOT NULL
      ORDER BY "projectId", "removedAt" DESC)
    UPDATE "Grant" guest SET role = least(guest.role, decision.role) FROM decision, "ShareLink" link
    WHERE guest."userId" = ${guestId} AND link.id = guest."linkId"
      AND decision."projectId" = link."projectId" AND decision."removedAt" >= link."createdAt"`;
  // A person has one grant from a link. Where both have one, the account's stays.
  await transaction.$executeRaw`
    UPDATE "Grant" own SET role = greatest(own.role, guest.role) FROM "Grant" guest
    WHERE own."userId" = ${userId} AND guest."userId" = ${guestId} AND own."linkId" = guest."linkId"
      AND guest."removedAt" IS NULL`;
  await transaction.grant.updateMany({
    where: { userId: guestId, OR: [{ linkId: null }, { link: { grants: { none: { userId } } } }] },
    data: { userId },
  });
  await transaction.grant.deleteMany({ where: { userId, project: { ownerId: userId } } });
}

async function mergeContributions(transaction: Transaction, guestId: string, userId: string): Promise<void> {
  await transaction.$executeRaw`
    INSERT INTO "Contribution" AS own ("projectId", "userId", "firstAt", "lastAt")
    SELECT "projectId", ${userId}, "firstAt", "lastAt" FROM "Contribution" WHERE "userId" = ${guestId}
    ON CONFLICT ("projectId", "userId") DO UPDATE
    SET "firstAt" = least(own."firstAt", excluded."firstAt"), "lastAt" = greatest(own."lastAt", excluded."lastAt")`;
}

/** Gives the account all that the guest has, and removes the guest. Resolves to the projects that this touches. */
export function mergeGuest(prisma: PrismaClient, guestId: string, account: Person): Promise<string[]> {
  return prisma.$transaction(async (transaction) => {
    const projects = await transaction.project.findMany({
      where: { OR: [{ ownerId: guestId }, { grants: { some: { userId: guestId } } }] },
      select: { id: true },
    });
    const projectIds = projects.map(({ id }) => id);
    await transaction.project.updateMany({ where: { ownerId: guestId }, data: { ownerId: account.id } });
    await mergeGrants(transaction, guestId, account.id);
    await mergeContributions(transaction, guestId, account.id);
    await moveAuthorship(transaction, projectIds, guestId, account.id);
    await transaction.comment.updateMany({
      where: { authorId: guestId },
      data: { authorId: account.id, authorName: account.name },
    });
    // The guest's sessions go too, so that a copy of that cookie does not open the account.
    await transaction.user.deleteMany({ where: { id: guestId } });
    return projectIds;
  });
}
