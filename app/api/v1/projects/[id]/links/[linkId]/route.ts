import { noContent, route } from "@/lib/server/http/route";

export const { GET, POST, PUT, PATCH, DELETE, OPTIONS } = route<"id" | "linkId">({
  async DELETE({ caller, query, params: { id, linkId }, members }) {
    await members.revokeLink(await caller.may("share", id), linkId, query.get("keepMembers") === "true");
    return noContent();
  },
});
