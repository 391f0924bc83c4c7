/** Threads between their rows and the routes' replies. */
import type { Anchor, Thread } from "@/lib/project/threads";
import { PERSON_FIELDS, personOf } from "../people";
import type { Prisma } from "../store/generated/client";

const OLDEST_FIRST = [{ createdAt: "asc" }, { id: "asc" }] satisfies Prisma.ThreadOrderByWithRelationInput[];

export const anchorJson = ({ element, pins }: Anchor) =>
  ({ element, pins }) as unknown as Prisma.InputJsonObject;

/** The oldest first. Authors have the names that they have now. */
export async function readThreads(
  prisma: Prisma.TransactionClient,
  where: { projectId: string; id?: string },
): Promise<Thread[]> {
  const rows = await prisma.thread.findMany({
    where,
    orderBy: OLDEST_FIRST,
    include: { comments: { orderBy: OLDEST_FIRST, include: { author: { select: PERSON_FIELDS } } } },
  });
  // Comments are read after their threads, so a thread that is deleted in between comes with none.
  return rows
    .filter(({ comments }) => comments.length > 0)
    .map(({ id, anchor, createdAt, resolvedAt, resolvedByName, comments }) => ({
      id,
      ...(anchor as unknown as Anchor),
      createdAt: createdAt.toISOString(),
      resolved: resolvedAt && { at: resolvedAt.toISOString(), by: resolvedByName ?? "" },
      comments: comments.map(({ id, author, authorName, body, createdAt, editedAt }) => ({
        id,
        author: { id: author?.id ?? null, name: author ? personOf(author).name : authorName },
        body,
        createdAt: createdAt.toISOString(),
        editedAt: editedAt?.toISOString() ?? null,
      })),
    }));
}
