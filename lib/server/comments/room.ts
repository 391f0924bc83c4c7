import { MAX_COMMENTS, MAX_COMMENTS_IN_THREAD, MAX_THREADS, MAX_TOTAL_LENGTH } from "@/lib/project/threads";
import { Refusal } from "../refusal";
import type { Prisma } from "../store/generated/client";
import { figure } from "./shapes";

interface Usage {
  readonly threads: number;
  readonly comments: number;
  readonly inThread: number;
  readonly length: number;
}

/** Call it after a write and in its transaction, which it undoes if the project is now past a limit. */
export async function refuseIfFull(
  tx: Prisma.TransactionClient,
  projectId: string,
  threadId: string,
): Promise<void> {
  const [usage] = await tx.$queryRaw<[Usage]>`
    SELECT count(DISTINCT t.id)::int AS threads, count(*)::int AS comments,
      (count(*) FILTER (WHERE t.id = ${threadId}))::int AS "inThread", sum(length(c.body))::int AS length
    FROM "Thread" t JOIN "Comment" c ON c."threadId" = t.id WHERE t."projectId" = ${projectId}`;
  const refuse = (message: string) => {
    throw new Refusal(409, "too-many-comments", message);
  };
  const advice = "Delete some that are resolved.";
  if (usage.inThread > MAX_COMMENTS_IN_THREAD)
    refuse(`A thread holds at most ${figure(MAX_COMMENTS_IN_THREAD)} comments. Start another.`);
  if (usage.threads > MAX_THREADS)
    refuse(`A project holds at most ${figure(MAX_THREADS)} threads. ${advice}`);
  if (usage.comments > MAX_COMMENTS)
    refuse(`A project holds at most ${figure(MAX_COMMENTS)} comments. ${advice}`);
  if (usage.length > MAX_TOTAL_LENGTH)
    refuse(`A project's comments hold at most ${figure(MAX_TOTAL_LENGTH)} characters in all. ${advice}`);
}
