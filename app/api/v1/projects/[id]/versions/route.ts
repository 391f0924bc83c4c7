import { NEW_VERSION, pageRequestOf } from "@/lib/server/history/requests";
import { readJson } from "@/lib/server/http/body";
import { route } from "@/lib/server/http/route";

export const { GET, POST, PUT, PATCH, DELETE, OPTIONS } = route<"id">({
  async GET({ caller, params: { id }, query, versions }) {
    await caller.may("read-history", id);
    return Response.json(await versions.list(id, pageRequestOf(query)));
  },

  async POST({ request, caller, params: { id }, versions }) {
    await caller.may("edit", id);
    await caller.spend("write");
    const occasion = await readJson(request, NEW_VERSION);
    return Response.json(await versions.take(id, occasion), { status: 201 });
  },
});
