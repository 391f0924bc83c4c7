import { LINK_ROLES, type LinkRole, type Role } from "@/lib/project/protocol";

export const ROLE_LABELS: Record<Role, string> = {
  viewer: "Can view",
  commenter: "Can comment",
  editor: "Can edit",
  owner: "Owner",
};

export const ROLE_VERBS: Record<LinkRole, string> = { viewer: "view", commenter: "comment", editor: "edit" };

export const ROLE_CHOICES = LINK_ROLES.map((value) => ({ value, label: ROLE_LABELS[value] }));
