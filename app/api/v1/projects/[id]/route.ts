import { readJson } from "@/lib/server/http/body";
import { RENAMING } from "@/lib/server/http/project-bodies";
import { projectSummary } from "@/lib/server/http/replies";
import { noContent, route } from "@/lib/server/http/route";

export const { GET, POST, PUT, PATCH, DELETE, OPTIONS } = route<"id">({
  async GET({ caller, params: { id } }) {
    return Response.json(projectSummary(caller.origin, await caller.may("describe", id)));
  },

  async PATCH({ request, caller, params: { id }, projects, collaboration }) {
    const access = await caller.may("edit", id);
    const { name } = await readJson(request, RENAMING);
    const change = { name, updatedAt: new Date() };
    await projects.update(id, change);
    collaboration.announce(id, { type: "renamed", name });
    return Response.json(
      projectSummary(caller.origin, { ...access, project: { ...access.project, ...change } }),
    );
  },

  async DELETE({ caller, query, params: { id }, projects, collaboration }) {
    const { project } = await caller.may("discard", id);
    if (query.get("permanent") === "true") await projects.remove(id);
    else await projects.update(id, { trashedAt: project.trashedAt ?? new Date() });
    await collaboration.reviewAccess(id);
    return noContent();
  },
});
