import type { Prisma } from "../store/generated/client";

/** For a guest who signs in: the versions that name them come to name their account, once each. */
export async function moveAuthorship(
  tx: Prisma.TransactionClient,
  projectIds: readonly string[],
  guestId: string,
  userId: string,
): Promise<void> {
  const [guest, account] = [guestId, userId].map((id) => JSON.stringify({ id }));
  await tx.$executeRaw`
    UPDATE "Version" SET details = jsonb_set(details, '{authors}', (
      SELECT jsonb_agg(CASE WHEN author @> ${guest}::jsonb THEN author || ${account}::jsonb ELSE author END)
      FROM jsonb_array_elements(details->'authors') AS author
      WHERE NOT author @> ${account}::jsonb))
    WHERE "projectId" = ANY(${projectIds}) AND details->'authors' @> jsonb_build_array(${guest}::jsonb)`;
}
