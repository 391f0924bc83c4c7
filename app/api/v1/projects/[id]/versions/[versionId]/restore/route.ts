import { route } from "@/lib/server/http/route";

export const { GET, POST, PUT, PATCH, DELETE, OPTIONS } = route<"id" | "versionId">({
  async POST({ caller, params: { id, versionId }, versions }) {
    const mayEdit = () => caller.may("edit", id);
    const access = await mayEdit();
    await caller.spend("write");
    return Response.json(await versions.restore(access, versionId, mayEdit));
  },
});
