import { COMMENT } from "@/lib/server/comments/shapes";
import { readJson } from "@/lib/server/http/body";
import { noContent, route } from "@/lib/server/http/route";

export const { GET, POST, PUT, PATCH, DELETE, OPTIONS } = route<"id" | "threadId" | "commentId">({
  async PATCH({ request, caller, params: { id, threadId, commentId }, comments }) {
    const access = await caller.may("comment", id);
    await caller.spend("write");
    const { body } = await readJson(request, COMMENT);
    return Response.json(await comments.editComment(access, threadId, commentId, body));
  },

  async DELETE({ caller, params: { id, threadId, commentId }, comments }) {
    await comments.removeComment(await caller.may("comment", id), threadId, commentId);
    return noContent();
  },
});
