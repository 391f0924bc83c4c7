import { z } from "zod";
import { LINK_ROLES } from "@/lib/project/protocol";
import { readJson } from "@/lib/server/http/body";
import { shareLink } from "@/lib/server/http/replies";
import { route } from "@/lib/server/http/route";

const BODY = z.object({ role: z.enum(LINK_ROLES, { error: `must be one of ${LINK_ROLES.join(", ")}` }) });

export const { GET, POST, PUT, PATCH, DELETE, OPTIONS } = route<"id">({
  async GET({ caller, params: { id }, links }) {
    await caller.may("share", id);
    return Response.json({ links: (await links.list(id)).map((link) => shareLink(caller.origin, link)) });
  },

  async POST({ request, caller, params: { id }, links }) {
    await caller.may("share", id);
    const { role } = await readJson(request, BODY);
    return Response.json(shareLink(caller.origin, await links.create(id, role)), { status: 201 });
  },
});
