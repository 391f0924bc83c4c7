import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { Characters } from "@/lib/project/characters";
import { contentOf, documentOf } from "@/lib/project/content";
import { listFiles } from "@/lib/project/document";
import {
  MAX_COMMENT_LENGTH,
  MAX_COMMENTS,
  MAX_COMMENTS_IN_THREAD,
  MAX_THREADS,
  MAX_TOTAL_LENGTH,
} from "@/lib/project/threads";
import { exportThreads, importThreads, PORTABLE_THREADS } from "@/lib/server/comments/portable";
import { readThreads } from "@/lib/server/comments/records";
import { refuseIfFull } from "@/lib/server/comments/room";
import { type Database, openDatabase } from "@/lib/server/store/database";
import { newId } from "@/lib/server/store/ids";
import { type PostgresServer, startPostgres } from "../postgres-server";
import { isMissing } from "../programs";

const TIME = "2026-01-31T12:00:00.000Z";
const DBML = "Table users {\n  id int\n}\n";
const newDocument = () => documentOf({ files: [{ name: "main.dbml", dbml: DBML }], positions: [] });
const threadOf = (bodies: string[]) => ({
  element: { kind: "table", key: "users" },
  createdAt: TIME,
  comments: bodies.map((body) => ({ author: "Ada", body, createdAt: TIME })),
});

describe.skipIf(isMissing("postgres"))("threads in the database", () => {
  let postgres: PostgresServer;
  let database: Database;
  beforeAll(async () => {
    postgres = await startPostgres();
    database = await openDatabase({ databaseUrl: postgres.url });
    await database.prisma.user.create({ data: { id: "ada", name: "Ada", email: "ada@example.com" } });
  });
  afterAll(async () => {
    await database.close();
    await postgres.stop();
  });

  async function projectWith(threads, doc = newDocument()) {
    const { id } = await database.prisma.project.create({
      data: { id: newId(), name: "Shop", ownerId: "ada" },
    });
    await database.prisma.$transaction((tx) => importThreads(tx, id, doc, threads));
    return id;
  }

  test("leave for an archive as they came, with their pins moved along with the text", async () => {
    const pinAt = (offset) => ({
      table: "users",
      shape: [1],
      marks: { brace: { file: "main.dbml", offset } },
    });
    const resolved = { at: TIME, by: "Bob" };
    const threads = [
      { ...threadOf([..."abcdef"]), resolved, pins: [pinAt(DBML.indexOf("{"))] },
      threadOf(["g"]),
    ];
    const doc = newDocument();
    const id = await projectWith(PORTABLE_THREADS.parse(threads), doc);
    listFiles(doc)[0]!.text.insert("Table ".length, "all_");

    const exported = await exportThreads(database.prisma, id, doc);
    const brace = DBML.indexOf("{") + "all_".length;
    expect(exported).toEqual([
      { ...threads[0], pins: [pinAt(brace)] },
      { ...threads[1], pins: [] },
    ]);
    const copy = documentOf(contentOf(doc));
    const [thread] = await readThreads(database.prisma, { projectId: await projectWith(exported, copy) });
    expect(new Characters(copy).place(thread!.pins)).toEqual([pinAt(brace)]);
    expect(thread!.comments[0]!.author).toEqual({ id: null, name: "Ada" });
  });

  test("have their authors' present names", async () => {
    const projectId = await projectWith([threadOf(["a"])]);
    const { prisma } = database;
    await prisma.comment.updateMany({ where: { thread: { projectId } }, data: { authorId: "ada" } });
    await prisma.user.update({ where: { id: "ada" }, data: { name: "Ada Lovelace" } });
    const [thread] = await readThreads(prisma, { projectId });
    expect(thread!.comments[0]!.author).toEqual({ id: "ada", name: "Ada Lovelace" });
  });

  const filled = (threads: number, comments: number, body = "x") =>
    Array(threads).fill(threadOf(Array(comments).fill(body)));
  test.each([
    [
      "500 comments",
      filled(1, MAX_COMMENTS_IN_THREAD),
      threadOf(Array(MAX_COMMENTS_IN_THREAD + 1).fill("x")),
    ],
    ["2,000 threads", filled(MAX_THREADS, 1), threadOf(["x"])],
    ["10,000 comments", filled(MAX_COMMENTS / 100, 100), threadOf(["x"])],
    [
      "4,000,000 characters",
      filled(MAX_TOTAL_LENGTH / MAX_COMMENT_LENGTH, 1, "x".repeat(MAX_COMMENT_LENGTH)),
      threadOf(["x"]),
    ],
  ])("are at most %s, there and in an archive", async (limit, full, extra) => {
    const projectId = await projectWith(PORTABLE_THREADS.parse(full));
    const checkNewest = async () => {
      const newest = await database.prisma.thread.findFirst({
        where: { projectId },
        orderBy: { createdAt: "desc" },
      });
      await refuseIfFull(database.prisma, projectId, newest!.id);
    };
    await checkNewest();
    await importThreads(database.prisma, projectId, newDocument(), [
      { ...extra, createdAt: "2026-02-01T00:00:00Z" },
    ]);
    await expect(checkNewest()).rejects.toThrow(`at most ${limit}`);
    expect(() => PORTABLE_THREADS.parse([...full, extra])).toThrow(`at most ${limit}`);
  });
});
