import type { LinkTrouble } from "@/lib/project/sharing";
import { accessTo } from "../access";
import type { Services } from "../services";
import type { LinkRecord } from "../store/links";

/** Where someone who opens a link stands. */
export type Entry =
  | { readonly kind: "refused"; readonly trouble: LinkTrouble }
  | { readonly kind: "inside" | "invited"; readonly link: LinkRecord };

export async function entryAt(
  { links, members, projects }: Pick<Services, "links" | "members" | "projects">,
  token: string,
  userId: string | undefined,
): Promise<Entry> {
  const link = await links.find(token);
  if (!link) return { kind: "refused", trouble: "gone" };
  if (link.expiresAt && link.expiresAt <= new Date()) return { kind: "refused", trouble: "expired" };
  if (!userId) return { kind: "invited", link };
  const standing = await members.standingAt(link, userId);
  if (standing !== "barred") return { kind: standing === "new" ? "invited" : "inside", link };
  // A later link may have let them in again.
  const project = await projects.find(link.projectId, userId);
  return project && accessTo(project, userId)
    ? { kind: "inside", link }
    : { kind: "refused", trouble: "removed" };
}
