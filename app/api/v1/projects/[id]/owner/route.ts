import { readJson } from "@/lib/server/http/body";
import { noContent, route } from "@/lib/server/http/route";
import { NEW_OWNER } from "@/lib/server/sharing/bodies";

export const { GET, POST, PUT, PATCH, DELETE, OPTIONS } = route<"id">({
  async PUT({ request, caller, params: { id }, members }) {
    const owner = await caller.may("share", id);
    await members.transfer(owner, (await readJson(request, NEW_OWNER)).userId);
    return noContent();
  },
});
