import { refusePastLimits } from "@/lib/server/conversion/limits";
import { readText } from "@/lib/server/http/body";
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

  async PUT({ request, caller, params: { id }, documents, pool }) {
    await caller.may("edit", id);
    const name = "main.dbml";
    const dbml = await readText(request, name);
    await refusePastLimits(pool, [{ name, text: dbml }], request.signal);
    // Again, because an upload may take long enough for a link to be revoked.
    const access = await caller.may("edit", id);
    const expected = request.headers.get("if-match") ?? "*";
    const version = await documents.replaceSource(access, dbml, (present) => namesVersion(expected, present));
    return noContent({ ETag: entityTag(version) });
  },
});
