import { unlessCached } from "@/lib/server/http/replies";
import { route } from "@/lib/server/http/route";

export const { GET, POST, PUT, PATCH, DELETE, OPTIONS } = route<"token">({
  async GET({ request, params: { token }, publications }) {
    const { version, get } = await publications.embed(token);
    return unlessCached(request, version, async (headers) => Response.json(await get(), { headers }));
  },
});
