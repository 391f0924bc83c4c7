import { ARCHIVE_EXTENSION } from "@/lib/formats/input/archive-names";
import { attachment } from "@/lib/server/http/download";
import { route } from "@/lib/server/http/route";

export const { GET, POST, PUT, PATCH, DELETE, OPTIONS } = route<"id">({
  async GET({ request, caller, params: { id }, query, archives }) {
    const { project } = await caller.may("read-history", id);
    await caller.spend("convert");
    const zip = await archives.write(project, query.get("versions") !== "false", request.signal);
    return new Response(zip, {
      headers: {
        "Content-Type": "application/zip",
        "Content-Disposition": attachment(project.name, ARCHIVE_EXTENSION),
      },
    });
  },
});
