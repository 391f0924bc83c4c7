import { createHash } from "node:crypto";
import type { BetterAuthOptions } from "better-auth";
import { prismaAdapter } from "better-auth/adapters/prisma";
import { MAX_PASSWORD_LENGTH, MIN_PASSWORD_LENGTH } from "@/lib/project/account";
import type { Settings } from "../settings";
import type { PrismaClient } from "../store/generated/client";
import { secretNamed } from "../store/secrets";

const DAY_SECONDS = 24 * 60 * 60;

/**
 * What every instance of Better Auth here has in common, so that each honours the others' cookies. None gets a
 * request as it came: Crowfoot checks the input, and calls the endpoint as a function.
 */
export async function commonOptions(prisma: PrismaClient, { publicOrigin }: Settings) {
  const secret = await secretNamed(prisma, "auth");
  return {
    secret,
    baseURL: publicOrigin ?? "http://localhost",
    database: prismaAdapter(prisma, { provider: "postgresql" }),
    // It hashes with Node's scrypt, which runs off the main thread.
    emailAndPassword: {
      enabled: true,
      minPasswordLength: MIN_PASSWORD_LENGTH,
      maxPasswordLength: MAX_PASSWORD_LENGTH,
    },
    // A guest has nothing but the cookie, so it lasts as long as browsers allow.
    session: { expiresIn: 400 * DAY_SECONDS, updateAge: DAY_SECONDS },
    advanced: {
      useSecureCookies: publicOrigin?.startsWith("https:") ?? false,
      // Browsers share cookies between ports. Under one name, a second installation would sign guests out of this.
      cookiePrefix: `crowfoot-${createHash("sha256").update(secret).digest("hex").slice(0, 8)}`,
    },
    telemetry: { enabled: false },
    // Its errors reach the caller, which reports them once.
    logger: { disabled: true },
  } satisfies BetterAuthOptions;
}

/** The Cookie header that a browser sends after these `Set-Cookie` values. */
export const cookieAfter = (cookies: readonly string[]) =>
  cookies.map((cookie) => cookie.split(";")[0]).join("; ");
