import { COMMENT } from "@/lib/server/comments/shapes";
import { readJson } from "@/lib/server/http/body";
import { route } from "@/lib/server/http/route";

export const { GET, POST, PUT, PATCH, DELETE, OPTIONS } = route<"id" | "threadId">({
  async POST({ request, caller, params: { id, threadId }, comments }) {
    const access = await caller.may("comment", id);
    await caller.spend("write");
    const { body } = await readJson(request, COMMENT);
    return Response.json(await comments.reply(access, threadId, body), { status: 201 });
  },
});
