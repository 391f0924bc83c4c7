import { noContent, route } from "@/lib/server/http/route";
import { Refusal } from "@/lib/server/refusal";

export const { GET, POST, PUT, PATCH, DELETE, OPTIONS } = route<"id" | "linkId">({
  async DELETE({ caller, params: { id, linkId }, links, collaboration }) {
    await caller.may("share", id);
    if (!(await links.revoke(id, linkId))) {
      throw new Refusal(
        404,
        "link-not-found",
        "This project has no such link. It may have been revoked already.",
      );
    }
    await collaboration.reviewAccess(id);
    return noContent();
  },
});
