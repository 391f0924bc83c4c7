import { THEMES } from "@/lib/diagram/palette";
import { WHOLE_DIAGRAM } from "@/lib/project/document";
import { unlessCached } from "@/lib/server/http/replies";
import { route } from "@/lib/server/http/route";
import { Refusal } from "@/lib/server/refusal";

export const { GET, POST, PUT, PATCH, DELETE, OPTIONS } = route<"file">({
  async GET({ request, caller, query, params: { file }, publications }) {
    const theme = THEMES.find((theme) => theme === (query.get("theme") || "light"));
    if (!theme) throw new Refusal(400, "bad-request", `"theme" must be one of ${THEMES.join(", ")}.`);
    const look = { theme, view: query.get("view") ?? WHOLE_DIAGRAM };
    const token = /^(.*)\.svg$/.exec(file)?.[1] ?? "";
    const { version, get } = await publications.image(token, look, caller.address);
    return unlessCached(
      request,
      version,
      async (headers) =>
        new Response(await get(), {
          headers: { ...headers, "Content-Type": "image/svg+xml; charset=utf-8" },
        }),
    );
  },
});
