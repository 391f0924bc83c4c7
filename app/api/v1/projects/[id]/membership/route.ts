import { noContent, route } from "@/lib/server/http/route";
import { Refusal } from "@/lib/server/refusal";

export const { GET, POST, PUT, PATCH, DELETE, OPTIONS } = route<"id">({
  async DELETE({ caller, params: { id }, projects, collaboration }) {
    const { userId, role } = await caller.may("read", id);
    if (role === "owner") {
      throw new Refusal(
        409,
        "owner-cannot-leave",
        "You own this project, so you cannot leave it. Delete it instead.",
      );
    }
    await projects.removeGrants(id, userId);
    await collaboration.reviewAccess(id);
    return noContent();
  },
});
