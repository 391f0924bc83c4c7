import { parse } from "node:path/posix";
import { encodingOf, readBytes } from "@/lib/server/http/body";
import { resultResponse, targetOf } from "@/lib/server/http/download";
import { route } from "@/lib/server/http/route";

export const { GET, POST, PUT, PATCH, DELETE, OPTIONS } = route({
  async POST({ request, caller, query, formats, pool }) {
    await caller.admit();
    await caller.spend("convert");
    const target = targetOf(request, formats, ["from", "name", "encoding"]);
    const name = query.get("name") || "schema";
    const upload = {
      name,
      bytes: await readBytes(request),
      contentType: request.headers.get("content-type") ?? "",
    };
    const task = { ...target, upload, from: query.get("from") || undefined, encoding: encodingOf(request) };
    return resultResponse(await pool.run("convert", task, request.signal, [upload.bytes]), parse(name).name);
  },
});
