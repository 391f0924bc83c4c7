import { accessTo } from "@/lib/server/access";
import { newProject } from "@/lib/server/conversion/new-project";
import { readBody, SMALL_BODY_BYTES } from "@/lib/server/http/body";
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

  async POST({ request, caller, projects, pool, versions }) {
    await caller.admit();
    await caller.spend("create");
    const body = await readBody(request);
    const isSmall = body.bytes.length <= SMALL_BODY_BYTES;
    const { name, update } = await (isSmall
      ? newProject(body)
      : pool.run("newProject", body, request.signal, [body.bytes]));
    const id = await projects.create(await caller.userIdOrGuest(), name, update);
    await versions.takeFirst(id, update);
    return projectCreated(caller.origin, id);
  },
});
