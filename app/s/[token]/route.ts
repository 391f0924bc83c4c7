import { entryPath } from "@/lib/project/account";
import { DOCS_PARAMETER, docsPath } from "@/lib/project/docs-path";
import { LINK_TROUBLES } from "@/lib/project/sharing";
import { readJson } from "@/lib/server/http/body";
import { noContent, route } from "@/lib/server/http/route";
import { Refusal } from "@/lib/server/refusal";
import { UNLOCKING } from "@/lib/server/sharing/bodies";
import { entryAt } from "@/lib/server/sharing/link-entry";
import { isLinkPassword } from "@/lib/server/sharing/link-password";

const redirect = (path: string) => new Response(null, { status: 303, headers: { Location: path } });

export const { GET, POST, PUT, PATCH, DELETE, OPTIONS } = route<"token">({
  async GET({ request, caller, params: { token }, settings, ...services }) {
    const { search, searchParams } = new URL(request.url);
    const userId = await caller.userId();
    const entry = await entryAt(services, token, userId);
    if (entry.kind === "refused") {
      return redirect(`/link-unavailable${entry.trouble === "gone" ? "" : `?reason=${entry.trouble}`}`);
    }
    const { kind, link } = entry;
    if (!userId && !settings.guests) return redirect(entryPath("sign-in", `/s/${token}${search}`));
    if (kind === "invited") {
      if (link.passwordHash) return redirect(`/s/${token}/password${search}`);
      await caller.spend("write");
      await services.members.admit(link, await caller.userIdOrGuest());
    }
    const slug = searchParams.get(DOCS_PARAMETER);
    if (slug !== null) return redirect(docsPath(link.projectId, encodeURIComponent(slug)));
    return redirect(`/p/${link.projectId}${search}`);
  },

  async POST({ request, caller, params: { token }, limits, ...services }) {
    const entry = await entryAt(services, token, await caller.userId());
    if (entry.kind === "refused") {
      const { title, text } = LINK_TROUBLES[entry.trouble];
      throw new Refusal(404, "link-unavailable", `${title}. ${text}`);
    }
    const { kind, link } = entry;
    if (kind === "inside") return noContent();
    await caller.admit();
    await caller.spend("write");
    if (link.passwordHash) {
      const { password } = await readJson(request, UNLOCKING);
      // Counted by the link alone, one person's guesses would shut everyone else out.
      const guesser = `${caller.address} at link ${link.id}`;
      await limits.spend("sign-in", guesser);
      if (!(await isLinkPassword(password, link.passwordHash))) {
        throw new Refusal(403, "wrong-password", "That is not this link's password.");
      }
      await limits.refund("sign-in", guesser);
    }
    await services.members.admit(link, await caller.userIdOrGuest());
    return noContent();
  },
});
