import { accessTo } from "@/lib/server/access";
import { refusePastLimits } from "@/lib/server/conversion/limits";
import { readJson } from "@/lib/server/http/body";
import { NEW_PROJECT } from "@/lib/server/http/project-bodies";
import { projectCreated, projectSummary } from "@/lib/server/http/replies";
import { route } from "@/lib/server/http/route";

export const { GET, POST, PUT, PATCH, DELETE, OPTIONS } = route({
  async GET({ caller, query, projects }) {
    const userId = await caller.userId();
    if (!userId) return Response.json({ projects: [] });
    const records = await projects.list(userId, query.get("trash") === "true");
    const visible = records.flatMap((project) => accessTo(project, userId) ?? []);
    return Response.json({ projects: visible.map((access) => projectSummary(caller.origin, access)) });
  },

  async POST({ request, caller, documents, pool, versions }) {
    await caller.admit();
    await caller.spend("create");
    const project = await readJson(request, NEW_PROJECT);
    const files = [{ ...project, name: "main.dbml" }, ...project.files];
    await refusePastLimits(
      pool,
      files.map(({ name, dbml }) => ({ name, text: dbml })),
      request.signal,
    );
    const id = await documents.create(await caller.userIdOrGuest(), project);
    await versions.takeFirst(id);
    return projectCreated(caller.origin, id);
  },
});
