import { resultResponse, targetOf } from "@/lib/server/http/download";
import { route } from "@/lib/server/http/route";

export const { GET, POST, PUT, PATCH, DELETE, OPTIONS } = route<"id">({
  async GET({ request, caller, params: { id }, documents, formats, pool }) {
    const { project } = await caller.may("read", id);
    await caller.spend("convert");
    const target = targetOf(request, formats);
    const content = await documents.snapshot(id, target.options.view);
    return resultResponse(await pool.run("export", { ...target, ...content }, request.signal), project.name);
  },
});
