import { noContent, route } from "@/lib/server/http/route";

export const { GET, POST, PUT, PATCH, DELETE, OPTIONS } = route<"id">({
  async DELETE({ caller, params: { id }, members }) {
    await members.leave(await caller.may("read", id));
    return noContent();
  },
});
