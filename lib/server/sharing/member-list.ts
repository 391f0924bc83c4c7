import { LINK_ROLES } from "@/lib/project/protocol";
import type { Member } from "@/lib/project/sharing";
import type { Access } from "../access";
import { PERSON_FIELDS, personOf } from "../people";
import type { PrismaClient } from "../store/generated/client";
import { inForce } from "../store/projects";

const USER = { select: { ...PERSON_FIELDS, email: true } };

type Standing = Pick<Member, "role" | "linkId" | "expiresAt">;

/** A direct grant lasts longest, since no revocation ends it. */
function outweighs(a: Standing, b: Standing): boolean {
  if (a.role !== b.role) return LINK_ROLES.findLast((role) => role === a.role || role === b.role) === a.role;
  return a.linkId === null || (b.expiresAt !== null && (a.expiresAt === null || a.expiresAt > b.expiresAt));
}

/** The owner, then the others as they came, each with the highest role they have and the link that gives it. */
export async function listMembers(prisma: PrismaClient, { project, role }: Access): Promise<Member[]> {
  const [owner, grants] = await Promise.all([
    prisma.user.findUniqueOrThrow({ where: { id: project.ownerId }, ...USER }),
    prisma.grant.findMany({
      where: { projectId: project.id, userId: { not: project.ownerId }, ...inForce() },
      select: { role: true, linkId: true, link: { select: { expiresAt: true } }, user: USER },
      orderBy: [{ createdAt: "asc" }, { id: "asc" }],
    }),
  ]);
  const memberOf = (user: typeof owner, standing: Standing): Member => ({
    ...personOf(user),
    ...(role === "owner" && !user.isAnonymous && { email: user.email }),
    ...standing,
  });
  const members = new Map<string, Member>();
  for (const { user, link, ...grant } of grants) {
    const standing = { ...grant, expiresAt: link?.expiresAt?.toISOString() ?? null };
    const known = members.get(user.id);
    if (!known || outweighs(standing, known)) members.set(user.id, memberOf(user, standing));
  }
  return [memberOf(owner, { role: "owner", linkId: null, expiresAt: null }), ...members.values()];
}
