/** Threads as an archive holds them, with no ids of people or of Yjs. Every later release must read this. */
import type * as Y from "yjs";
import { z } from "zod";
import { Characters } from "@/lib/project/characters";
import { MAX_COMMENTS, MAX_COMMENTS_IN_THREAD, MAX_THREADS, MAX_TOTAL_LENGTH } from "@/lib/project/threads";
import type { Prisma } from "../store/generated/client";
import { newId } from "../store/ids";
import { anchorJson, readThreads } from "./records";
import { BODY, ELEMENT, figure, pinsOf, storableText } from "./shapes";

const MAX_NAME_LENGTH = 1000;

const name = storableText(MAX_NAME_LENGTH);
const time = z.iso
  .datetime({ offset: true, error: "must be a time such as 2026-01-31T12:00:00Z" })
  .refine((value) => Date.parse(value) >= 0 && value < "9999", "must be between the years 1970 and 9998");

const THREAD = z.object({
  element: ELEMENT,
  createdAt: time,
  resolved: z.object({ at: time, by: name }).optional(),
  comments: z
    .array(z.object({ author: name, body: BODY, createdAt: time, editedAt: time.optional() }))
    .min(1, "must hold a comment")
    .max(MAX_COMMENTS_IN_THREAD, `must hold at most ${figure(MAX_COMMENTS_IN_THREAD)} comments`),
  /** Where the element is written, in case it has been renamed since `element` was noted. */
  pins: pinsOf(z.object({ file: z.string(), offset: z.int().nonnegative() })).optional(),
});

export const PORTABLE_THREADS = z
  .array(THREAD)
  .max(MAX_THREADS, `must hold at most ${figure(MAX_THREADS)} threads`)
  .refine(
    (threads) => threads.flatMap(({ comments }) => comments).length <= MAX_COMMENTS,
    `must hold at most ${figure(MAX_COMMENTS)} comments`,
  )
  .refine(
    (threads) =>
      threads.flatMap(({ comments }) => comments).reduce((sum, { body }) => sum + [...body].length, 0) <=
      MAX_TOTAL_LENGTH,
    `must hold at most ${figure(MAX_TOTAL_LENGTH)} characters of comments`,
  );

export type PortableThreads = z.infer<typeof PORTABLE_THREADS>;

/** The offsets are those of `doc` at the moment of the call, so take the archive's texts in the same turn. */
export async function exportThreads(
  prisma: Prisma.TransactionClient,
  projectId: string,
  doc: Y.Doc,
): Promise<PortableThreads> {
  const characters = new Characters(doc);
  return (await readThreads(prisma, { projectId })).map(
    ({ element, createdAt, resolved, comments, pins }) => ({
      element,
      createdAt,
      ...(resolved && { resolved }),
      comments: comments.map(({ author, body, createdAt, editedAt }) => ({
        author: author.name,
        body,
        createdAt,
        ...(editedAt && { editedAt }),
      })),
      pins: characters.place(pins).map((pin) => ({ ...pin, shape: [...pin.shape] })),
    }),
  );
}

/** Rows with the same time are ordered by their ids. */
const risingIds = (count: number) => Array.from({ length: count }, newId).sort();

/** `doc` is the very document that the new project is stored with, and not another with the same text. */
export async function importThreads(
  tx: Prisma.TransactionClient,
  projectId: string,
  doc: Y.Doc,
  threads: PortableThreads,
): Promise<void> {
  const characters = new Characters(doc);
  const threadIds = risingIds(threads.length);
  await tx.thread.createMany({
    data: threads.map(({ element, pins = [], createdAt, resolved }, at) => ({
      id: threadIds[at]!,
      projectId,
      anchor: anchorJson({ element, pins: characters.identify(pins) }),
      createdAt: new Date(createdAt),
      resolvedAt: resolved && new Date(resolved.at),
      resolvedByName: resolved?.by,
    })),
  });
  await tx.comment.createMany({
    data: threads.flatMap(({ comments }, thread) => {
      const ids = risingIds(comments.length);
      return comments.map(({ author, body, createdAt, editedAt }, at) => ({
        id: ids[at]!,
        threadId: threadIds[thread]!,
        authorName: author,
        body,
        createdAt: new Date(createdAt),
        editedAt: editedAt && new Date(editedAt),
      }));
    }),
  });
}
