import { createHash } from "node:crypto";
import * as Y from "yjs";
import type { SourceFile } from "@/lib/formats/format";
import { applyContent, contentOf, type ProjectContent } from "@/lib/project/content";
import {
  addFile,
  listFiles,
  MAIN_FILE,
  positionsOf,
  toLineFeeds,
  WHOLE_DIAGRAM,
} from "@/lib/project/document";
import { type DeltaStep, textDelta } from "@/lib/project/text-delta";
import type { Access } from "./access";
import type { Collaboration } from "./collaboration/collaboration";
import { MAX_DOCUMENT_BYTES, type StoredDocument } from "./collaboration/stored-document";
import { Refusal } from "./refusal";
import type { Database } from "./store/database";
import type { Projects } from "./store/projects";

type Author = Pick<Access, "project" | "userId">;

/** A text's version is a hash of it, so it is the same on every instance and after a restart. */
const versionOf = (text: string) => createHash("sha256").update(text).digest("hex").slice(0, 32);

const mainText = (doc: Y.Doc) => listFiles(doc).find((file) => file.id === MAIN_FILE)?.text;

const NOT_SAVED = "The change is made, but the database has not saved it yet. Crowfoot keeps trying.";

/** What routes do with projects' documents. They use the live document, so open pages see a change at once. */
export class Documents {
  constructor(
    private readonly projects: Projects,
    private readonly collaboration: Collaboration,
    private readonly database: Database,
  ) {}

  /** Gives the new project's id. */
  async copy(projectId: string, ownerId: string, name: string): Promise<string> {
    const content = await this.collaboration.withDocument(projectId, (doc) => Y.encodeStateAsUpdate(doc));
    return this.projects.create(ownerId, name, content);
  }

  /** The files, and the positions in a view, as they are at one moment. */
  snapshot(projectId: string, view?: string) {
    return this.collaboration.withDocument(projectId, (doc) => ({
      files: listFiles(doc).map(({ name, text }): SourceFile => ({ name, text: text.toString() })),
      positions: positionsOf(doc, view ?? WHOLE_DIAGRAM),
    }));
  }

  content(projectId: string): Promise<ProjectContent> {
    return this.collaboration.withDocument(projectId, contentOf);
  }

  /** Resolves once the change is committed. */
  replaceContent(author: Author, content: ProjectContent): Promise<void> {
    return this.#change(author, (doc, stored) => {
      refuseUnlessRoom(stored, textBytes(content) - textBytes(contentOf(doc)));
      applyContent(doc, content);
    });
  }

  readSource(projectId: string): Promise<{ text: string; version: string }> {
    return this.collaboration.withDocument(projectId, (doc) => {
      const text = mainText(doc)?.toString() ?? "";
      return { text, version: versionOf(text) };
    });
  }

  /** Makes the main file read `dbml`, if `accepts` its present version. Gives the new version once it is committed. */
  replaceSource(author: Author, dbml: string, accepts: (version: string) => boolean): Promise<string> {
    return this.#change(author, (doc, stored) => {
      const text = mainText(doc) ?? addFile(doc, MAIN_FILE, "").text;
      const [before, after] = [text.toString(), toLineFeeds(dbml)];
      if (!accepts(versionOf(before))) {
        throw new Refusal(
          412,
          "source-changed",
          "The source has changed since that ETag. Get it again, and redo your change.",
        );
      }
      const delta = textDelta(before, after);
      refuseUnlessRoom(stored, growthBy(delta));
      text.applyDelta(delta);
      return versionOf(after);
    });
  }

  /** Two instances that each made a whole text read as they wished would end up with a blend of the two. */
  #change<T>({ project, userId }: Author, change: (doc: Y.Doc, stored: StoredDocument) => T): Promise<T> {
    return this.database.exclusively(`document ${project.id}`, () =>
      this.collaboration.withDocument(project.id, async (doc, stored) => {
        const result = doc.transact((transaction) => {
          const result = change(doc, stored);
          if (transaction.changed.size > 0) stored.credit(userId);
          return result;
        });
        await stored.committedOr(new Refusal(503, "not-saved", NOT_SAVED));
        return result;
      }),
    );
  }
}

function refuseUnlessRoom(stored: StoredDocument, bytes: number): void {
  if (stored.hasRoomFor(bytes)) return;
  const limit = `${MAX_DOCUMENT_BYTES / 2 ** 20} MB`;
  throw new Refusal(413, "too-large", `The project would be larger than ${limit}. Split it.`);
}

const textBytes = ({ files }: ProjectContent) =>
  files.reduce((sum, { dbml }) => sum + Buffer.byteLength(dbml), 0);

function growthBy(delta: readonly DeltaStep[]): number {
  let bytes = 0;
  for (const step of delta) {
    if ("insert" in step) bytes += Buffer.byteLength(step.insert);
    else if ("delete" in step) bytes -= step.delete;
  }
  return bytes;
}
