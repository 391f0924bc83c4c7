import type { PrismaClient } from "./generated/client";
import { newToken } from "./ids";

/** The secret of this name. Whichever instance asks first makes it. */
export async function secretNamed(prisma: PrismaClient, name: string): Promise<string> {
  await prisma.secret.createMany({ data: { name, value: newToken() }, skipDuplicates: true });
  return (await prisma.secret.findUniqueOrThrow({ where: { name } })).value;
}
