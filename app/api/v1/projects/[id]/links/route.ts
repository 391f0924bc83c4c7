import { readJson } from "@/lib/server/http/body";
import { shareLink } from "@/lib/server/http/replies";
import { route } from "@/lib/server/http/route";
import { NEW_LINK } from "@/lib/server/sharing/bodies";
import { hashLinkPassword } from "@/lib/server/sharing/link-password";

export const { GET, POST, PUT, PATCH, DELETE, OPTIONS } = route<"id">({
  async GET({ caller, params: { id }, links }) {
    await caller.may("share", id);
    return Response.json({ links: (await links.list(id)).map((link) => shareLink(caller.origin, link)) });
  },

  async POST({ request, caller, params: { id }, links, collaboration }) {
    await caller.may("share", id);
    await caller.spend("write");
    const { role, expiresAt = null, password } = await readJson(request, NEW_LINK);
    const passwordHash = password ? await hashLinkPassword(password) : null;
    const link = await links.create(id, { role, expiresAt, passwordHash });
    collaboration.announce(id, { type: "changed", topic: "members" });
    return Response.json(shareLink(caller.origin, link), { status: 201 });
  },
});
