import { readJson } from "@/lib/server/http/body";
import { COPY, nameOfCopy } from "@/lib/server/http/project-bodies";
import { projectCreated } from "@/lib/server/http/replies";
import { route } from "@/lib/server/http/route";

export const { GET, POST, PUT, PATCH, DELETE, OPTIONS } = route<"id">({
  async POST({ request, caller, params: { id }, documents }) {
    const { project, userId } = await caller.may("read", id);
    await caller.spend("create");
    const { name = nameOfCopy(project.name) } = await readJson(request, COPY);
    return projectCreated(caller.origin, await documents.copy(id, userId, name));
  },
});
