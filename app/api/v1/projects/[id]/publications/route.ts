import { publication } from "@/lib/server/http/replies";
import { route } from "@/lib/server/http/route";

export const { GET, POST, PUT, PATCH, DELETE, OPTIONS } = route<"id">({
  async GET({ caller, params: { id }, publications }) {
    await caller.may("share", id);
    const records = await publications.list(id);
    return Response.json({ publications: records.map((record) => publication(caller.origin, record)) });
  },
});
