import { checkLimits } from "@/lib/server/conversion/past-limits";
import { readText, SMALL_BODY_BYTES } from "@/lib/server/http/body";
import { entityTag, namesVersion } from "@/lib/server/http/entity-tags";
import { noContent, route } from "@/lib/server/http/route";

export const { GET, POST, PUT, PATCH, DELETE, OPTIONS } = route<"id">({
  async GET({ request, caller, params: { id }, documents }) {
    await caller.may("read", id);
    const { text, version } = await documents.readSource(id);
    const headers = { ETag: entityTag(version), "Content-Type": "text/plain; charset=utf-8" };
    const isKnown = namesVersion(request.headers.get("if-none-match") ?? "", version);
    return isKnown ? new Response(null, { status: 304, headers }) : new Response(text, { headers });
  },

  async PUT({ request, caller, params: { id }, documents, pool, versions }) {
    const access = await caller.may("edit", id);
    const name = "main.dbml";
    const dbml = await readText(request, name);
    const files = [{ name, text: dbml }];
    await (dbml.length <= SMALL_BODY_BYTES
      ? checkLimits(files)
      : pool.run("checkLimits", files, request.signal));
    const accepts = (version: string) => namesVersion(request.headers.get("if-match") ?? "*", version);
    // Access is checked again, because an upload or a version may take long enough for a link to be revoked.
    const replace = async () => documents.replaceSource(await caller.may("edit", id), dbml, accepts);

    const present = await documents.readSource(id);
    const willChange = accepts(present.version) && present.text !== dbml;
    if (willChange) await caller.spend("write");
    const version = await (willChange ? versions.takeBefore(access, "before-upload", replace) : replace());
    return noContent({ ETag: entityTag(version) });
  },
});
