import { route } from "@/lib/server/http/route";

export const { GET, POST, PUT, PATCH, DELETE, OPTIONS } = route<"id">({
  async GET({ caller, params: { id }, members }) {
    return Response.json({ members: await members.list(await caller.may("list-members", id)) });
  },
});
