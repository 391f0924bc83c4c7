import type { LinkRole } from "@/lib/project/protocol";

export const ROLE_LABELS: Record<LinkRole, string> = {
  viewer: "Can view",
  commenter: "Can comment",
  editor: "Can edit",
};
