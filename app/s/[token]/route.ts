import { route } from "@/lib/server/http/route";

const redirect = (path: string) => new Response(null, { status: 303, headers: { Location: path } });

export const { GET, POST, PUT, PATCH, DELETE, OPTIONS } = route<"token">({
  async GET({ request, caller, params: { token }, links, collaboration }) {
    const link = await links.findLive(token);
    if (!link) return redirect("/link-unavailable");
    await links.grant(link, await caller.userIdOrGuest());
    // The visitor may have the project open elsewhere, in a lower role.
    await collaboration.reviewAccess(link.projectId);
    return redirect(`/p/${link.projectId}${new URL(request.url).search}`);
  },
});
