import { readJson } from "@/lib/server/http/body";
import { COPY, nameOfCopy } from "@/lib/server/http/project-bodies";
import { projectCreated } from "@/lib/server/http/replies";
import { route } from "@/lib/server/http/route";

export const { GET, POST, PUT, PATCH, DELETE, OPTIONS } = route<"id">({
  async POST({ request, caller, params: { id }, documents, versions }) {
    const { project, userId } = await caller.may("read", id);
    await caller.spend("create");
    const { name = nameOfCopy(project.name) } = await readJson(request, COPY);
    const copyId = await documents.copy(id, userId, name);
    await versions.takeFirst(copyId);
    return projectCreated(caller.origin, copyId);
  },
});
