import { noContent, route } from "@/lib/server/http/route";

export const { GET, POST, PUT, PATCH, DELETE, OPTIONS } = route<"id">({
  async POST({ caller, params: { id }, projects }) {
    await caller.may("discard", id);
    await projects.update(id, { trashedAt: null });
    return noContent();
  },
});
