import { readBytes } from "@/lib/server/http/body";
import { projectCreated } from "@/lib/server/http/replies";
import { route } from "@/lib/server/http/route";

export const { GET, POST, PUT, PATCH, DELETE, OPTIONS } = route({
  async POST({ request, caller, archives, versions, pool }) {
    await caller.admit();
    await caller.spend("create");
    const contentType = request.headers.get("content-type") ?? "";
    const upload = { name: "archive", contentType, bytes: await readBytes(request) };
    const project = await pool.run("readArchive", upload, request.signal);
    const id = await archives.create(await caller.userIdOrGuest(), project);
    if (project.versions.length === 0) await versions.takeFirst(id);
    return projectCreated(caller.origin, id);
  },
});
