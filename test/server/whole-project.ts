import { Characters } from "@/lib/project/characters";
import { contentOf } from "@/lib/project/content";
import type { Thread } from "@/lib/project/threads";
import type { VersionPage, VersionWithContent } from "@/lib/project/versions";
import { Editor } from "./editor";
import type { Visitor } from "./visitor";

/** All that an editor can read of a project, without the ids, which a copy of it would not share. */
export async function wholeProject(visitor: Visitor, id: string) {
  const get = (path: string) => visitor.json("GET", `projects/${id}${path}`);
  const editor = await Editor.open(visitor, id);
  const [content, characters] = [contentOf(editor.doc), new Characters(editor.doc)];
  editor.close();
  const { threads }: { threads: Thread[] } = await get("/threads");
  const page: VersionPage = await get("/versions");
  const versions: VersionWithContent[] = await Promise.all(
    page.versions.map(({ id }) => get(`/versions/${id}`)),
  );
  return {
    name: (await get("")).name as string,
    ...content,
    threads: threads.map(({ id: _id, pins, comments, ...thread }) => ({
      ...thread,
      pins: characters.place(pins),
      comments: comments.map(({ id: _id, author, ...comment }) => ({ ...comment, author: author.name })),
    })),
    versions: versions.map(({ id: _id, previous: _previous, authors, ...version }) => ({
      ...version,
      authors: authors.map(({ name }) => name),
    })),
  };
}
