import { NEW_THREAD, REPAIRS } from "@/lib/server/comments/shapes";
import { readJson } from "@/lib/server/http/body";
import { noContent, route } from "@/lib/server/http/route";

export const { GET, POST, PUT, PATCH, DELETE, OPTIONS } = route<"id">({
  async GET({ caller, params: { id }, comments }) {
    await caller.may("read", id);
    return new Response(await comments.listAsJson(id), { headers: { "Content-Type": "application/json" } });
  },

  async POST({ request, caller, params: { id }, comments }) {
    const access = await caller.may("comment", id);
    await caller.spend("write");
    const { element, pins, body } = await readJson(request, NEW_THREAD);
    if (!pins) await caller.spend("convert");
    const anchor = pins ? { element, pins } : await comments.anchorOf(id, element);
    return Response.json(await comments.start(access, anchor, body), { status: 201 });
  },

  async PATCH({ request, caller, params: { id }, comments }) {
    const access = await caller.may("edit", id);
    await caller.spend("write");
    await comments.repair(access, (await readJson(request, REPAIRS)).threads);
    return noContent();
  },
});
