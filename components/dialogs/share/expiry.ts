import type { ShareLink } from "@/lib/project/sharing";

export const hasExpired = ({ expiresAt }: ShareLink) => !!expiresAt && Date.parse(expiresAt) <= Date.now();

export function momentOf(time: string): string {
  const date = new Date(time);
  const year = date.getFullYear() === new Date().getFullYear() ? undefined : "numeric";
  return date.toLocaleString(undefined, {
    year,
    month: "short",
    day: "numeric",
    hour: "numeric",
    minute: "2-digit",
  });
}
