import { Characters } from "@/lib/project/characters";
import { listFiles } from "@/lib/project/document";
import { fingerprintOf } from "@/lib/project/pins";
import type { Anchor, Commentable, Thread } from "@/lib/project/threads";
import type { Access } from "../access";
import type { Core } from "../core";
import { PERSON_FIELDS, personOf } from "../people";
import { Refusal } from "../refusal";
import type { Prisma } from "../store/generated/client";
import { isWellFormed, newId } from "../store/ids";
import { lockUntilCommit } from "../store/locks";
import { anchorJson, readThreads } from "./records";
import { refuseIfFull } from "./room";
import { SharedReads } from "./shared-reads";

type Transaction = Prisma.TransactionClient;

const forbidden = (message: string) => new Refusal(403, "forbidden", message);

async function findThread(tx: Transaction, projectId: string, id: string): Promise<Thread> {
  const [thread] = isWellFormed(id) ? await readThreads(tx, { projectId, id }) : [];
  if (thread) return thread;
  throw new Refusal(404, "thread-not-found", "This project has no such thread. It may have been deleted.");
}

function findComment({ comments }: Thread, id: string) {
  const comment = comments.find((comment) => comment.id === id);
  if (comment) return comment;
  throw new Refusal(404, "comment-not-found", "This thread has no such comment. It may have been deleted.");
}

const nameOf = async (tx: Transaction, id: string) =>
  personOf(await tx.user.findUniqueOrThrow({ where: { id }, select: PERSON_FIELDS })).name;

async function addComment(tx: Transaction, { project, userId }: Access, threadId: string, body: string) {
  const authorName = await nameOf(tx, userId);
  await tx.comment.create({ data: { id: newId(), threadId, authorId: userId, authorName, body } });
  await refuseIfFull(tx, project.id, threadId);
  return findThread(tx, project.id, threadId);
}

/** A project's threads. The routes have checked the caller's role; whose comment is whose is checked here. */
export class Comments {
  readonly #lists = new SharedReads(async (projectId) =>
    JSON.stringify({ threads: await readThreads(this.core.database.prisma, { projectId }) }),
  );

  constructor(private readonly core: Core) {}

  listAsJson(projectId: string): Promise<string> {
    return this.#lists.get(projectId);
  }

  /** Pins an element in the text as it is now, for a caller who knows only its name. */
  async anchorOf(projectId: string, element: Commentable): Promise<Anchor> {
    const { files, characters } = await this.core.collaboration.withDocument(projectId, (doc) => ({
      files: listFiles(doc).map(({ name, text }) => ({ name, text: text.toString() })),
      characters: new Characters(doc),
    }));
    const anchor = await this.core.pool.run("anchor", { files, element });
    return { element: anchor.element, pins: characters.identify(anchor.pins) };
  }

  start(access: Access, anchor: Anchor, body: string): Promise<Thread> {
    return this.#change(access, async (tx) => {
      const id = newId();
      await tx.thread.create({ data: { id, projectId: access.project.id, anchor: anchorJson(anchor) } });
      return addComment(tx, access, id, body);
    });
  }

  reply(access: Access, id: string, body: string): Promise<Thread> {
    return this.#changeThread(access, id, (tx) => addComment(tx, access, id, body));
  }

  setResolved(access: Access, id: string, resolved: boolean): Promise<Thread> {
    return this.#changeThread(access, id, async (tx, thread) => {
      if (resolved === Boolean(thread.resolved)) return thread;
      const data = resolved
        ? { resolvedAt: new Date(), resolvedByName: await nameOf(tx, access.userId) }
        : { resolvedAt: null, resolvedByName: null };
      await tx.thread.update({ where: { id }, data });
      return findThread(tx, access.project.id, id);
    });
  }

  remove(access: Access, id: string): Promise<void> {
    return this.#changeThread(access, id, async (tx, { comments }) => {
      if (access.role !== "owner" && comments.some(({ author }) => author.id !== access.userId))
        throw forbidden("Only the project's owner can delete a thread in which others have written.");
      await tx.thread.delete({ where: { id } });
    });
  }

  editComment(access: Access, threadId: string, id: string, body: string): Promise<Thread> {
    return this.#changeThread(access, threadId, async (tx, thread) => {
      const before = findComment(thread, id);
      if (before.author.id !== access.userId) throw forbidden("Only its author can edit a comment.");
      if (before.body === body) return thread;
      await tx.comment.update({ where: { id }, data: { body, editedAt: new Date() } });
      await refuseIfFull(tx, access.project.id, threadId);
      return findThread(tx, access.project.id, threadId);
    });
  }

  /** The thread goes with its last comment. */
  removeComment(access: Access, threadId: string, id: string): Promise<void> {
    return this.#changeThread(access, threadId, async (tx, thread) => {
      if (findComment(thread, id).author.id !== access.userId && access.role !== "owner")
        throw forbidden("Only its author or the project's owner can delete a comment.");
      if (thread.comments.length > 1) await tx.comment.delete({ where: { id } });
      else await tx.thread.delete({ where: { id: threadId } });
    });
  }

  /** Notes where pages have found threads' elements. What is known already, or is gone, is passed over. */
  async repair(access: Access, found: readonly (Anchor & { id: string })[]): Promise<void> {
    const projectId = access.project.id;
    const rows = await this.core.database.prisma.thread.findMany({
      where: { projectId, id: { in: found.map(({ id }) => id).filter(isWellFormed) } },
    });
    const known = new Map(
      rows.map(({ id, anchor }) => [id, fingerprintOf((anchor as unknown as Anchor).pins)]),
    );
    const news = found
      .filter(({ id, pins }) => known.has(id) && known.get(id) !== fingerprintOf(pins))
      .map((thread) => ({ id: thread.id, anchor: anchorJson(thread) }));
    if (news.length === 0) return;
    await this.#change(
      access,
      (tx) => tx.$executeRaw`
        UPDATE "Thread" t SET anchor = n.anchor
        FROM jsonb_to_recordset(${JSON.stringify(news)}::jsonb) AS n(id text, anchor jsonb) WHERE t.id = n.id`,
    );
  }

  #changeThread<T>(access: Access, id: string, change: (tx: Transaction, thread: Thread) => Promise<T>) {
    return this.#change(access, async (tx) => change(tx, await findThread(tx, access.project.id, id)));
  }

  /** One at a time in a project, so that limits hold, and a reply never goes with a thread that is being deleted. */
  async #change<T>({ project }: Access, change: (tx: Transaction) => Promise<T>): Promise<T> {
    const result = await this.core.database.prisma.$transaction(async (tx) => {
      await lockUntilCommit(tx, `threads ${project.id}`);
      return change(tx);
    });
    this.core.collaboration.announce(project.id, { type: "changed", topic: "comments" });
    return result;
  }
}
