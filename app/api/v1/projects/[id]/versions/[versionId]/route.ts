import { VERSION_NAME } from "@/lib/server/history/requests";
import { readJson } from "@/lib/server/http/body";
import { route } from "@/lib/server/http/route";

export const { GET, POST, PUT, PATCH, DELETE, OPTIONS } = route<"id" | "versionId">({
  async GET({ caller, params: { id, versionId }, versions }) {
    await caller.may("read-history", id);
    return new Response(await versions.read(id, versionId));
  },

  async PATCH({ request, caller, params: { id, versionId }, versions }) {
    await caller.may("edit", id);
    const { name } = await readJson(request, VERSION_NAME);
    return Response.json(await versions.rename(id, versionId, name));
  },
});
