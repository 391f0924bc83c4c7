import { readJson } from "@/lib/server/http/body";
import { noContent, route } from "@/lib/server/http/route";
import { NEW_ROLE } from "@/lib/server/sharing/bodies";

export const { GET, POST, PUT, PATCH, DELETE, OPTIONS } = route<"id" | "userId">({
  async PATCH({ request, caller, params: { id, userId }, members }) {
    const owner = await caller.may("share", id);
    await members.setRole(owner, userId, (await readJson(request, NEW_ROLE)).role);
    return noContent();
  },

  async DELETE({ caller, params: { id, userId }, members }) {
    await members.remove(await caller.may("share", id), userId);
    return noContent();
  },
});
