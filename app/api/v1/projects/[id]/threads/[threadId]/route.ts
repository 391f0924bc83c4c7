import { RESOLUTION } from "@/lib/server/comments/shapes";
import { readJson } from "@/lib/server/http/body";
import { noContent, route } from "@/lib/server/http/route";

export const { GET, POST, PUT, PATCH, DELETE, OPTIONS } = route<"id" | "threadId">({
  async PATCH({ request, caller, params: { id, threadId }, comments }) {
    const access = await caller.may("comment", id);
    await caller.spend("write");
    const { resolved } = await readJson(request, RESOLUTION);
    return Response.json(await comments.setResolved(access, threadId, resolved));
  },

  async DELETE({ caller, params: { id, threadId }, comments }) {
    await comments.remove(await caller.may("comment", id), threadId);
    return noContent();
  },
});
