import type { Version } from "@/lib/project/versions";
import type { Prisma } from "../store/generated/client";

/** What a version's `details` column holds. */
export type Details = Pick<Version, "reason" | "authors" | "summary" | "restoredFrom">;

export const detailsOf = (row: { details: unknown }) => row.details as Details;

export const asColumn = (details: Details) => details as unknown as Prisma.InputJsonObject;

/** Postgres refuses a NUL and half a surrogate pair, in JSON too. */
export const asOneLine = (text: string) => text.replace(/[\p{Cc}\p{Cs}]+/gu, " ").trim();
