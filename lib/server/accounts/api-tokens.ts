import { createHash } from "node:crypto";
import type { NewToken, TokenSummary } from "@/lib/project/account";
import { PERSON_FIELDS } from "../people";
import { Refusal } from "../refusal";
import type { ApiToken, PrismaClient } from "../store/generated/client";
import { isWellFormed, newId, newToken } from "../store/ids";

const PREFIX = "crowfoot_";
const MAX_TOKENS = 50;
const USE_PRECISION_MS = 60_000;

/** Any other bearer value is meant for someone else, such as a proxy. */
export const isApiToken = (bearer: string | undefined): bearer is string =>
  bearer?.startsWith(PREFIX) ?? false;

/** A token is too random to be guessed from its hash, so the hash need be neither slow nor salted. */
const hashOf = (token: string) => createHash("sha256").update(token).digest("hex");

const refusalOf = (message: string) =>
  new Refusal(401, "bad-token", message, { "WWW-Authenticate": 'Bearer error="invalid_token"' });

const summaryOf = ({ id, name, hint, createdAt, lastUsedAt, expiresAt }: ApiToken): TokenSummary => ({
  id,
  name,
  hint,
  createdAt: createdAt.toISOString(),
  lastUsedAt: lastUsedAt?.toISOString() ?? null,
  expiresAt: expiresAt?.toISOString() ?? null,
});

export class ApiTokens {
  constructor(private readonly prisma: PrismaClient) {}

  async create(userId: string, details: { name: string; expiresAt?: Date | null }): Promise<NewToken> {
    if ((await this.prisma.apiToken.count({ where: { userId } })) >= MAX_TOKENS) {
      const message = `An account may have ${MAX_TOKENS} API tokens. Revoke one that you no longer use.`;
      throw new Refusal(409, "too-many-tokens", message);
    }
    const token = PREFIX + newToken();
    const data = { ...details, id: newId(), userId, hash: hashOf(token), hint: token.slice(-4) };
    return { ...summaryOf(await this.prisma.apiToken.create({ data })), token };
  }

  /** The newest first. */
  async list(userId: string): Promise<TokenSummary[]> {
    const tokens = await this.prisma.apiToken.findMany({
      where: { userId },
      orderBy: [{ createdAt: "desc" }, { id: "asc" }],
    });
    return tokens.map(summaryOf);
  }

  async revoke(userId: string, id: string): Promise<void> {
    if (isWellFormed(id) && (await this.prisma.apiToken.deleteMany({ where: { id, userId } })).count) return;
    throw new Refusal(404, "token-not-found", "You have no such API token. It may be revoked already.");
  }

  /** Whose token this is. It notes the use, and throws a `Refusal` for one that does not work. */
  async holderOf(token: string) {
    const found = await this.prisma.apiToken.findUnique({
      where: { hash: hashOf(token) },
      include: { user: { select: { ...PERSON_FIELDS, email: true } } },
    });
    if (!found) throw refusalOf("This API token is wrong, or was revoked. Make one on your account page.");
    const { id, expiresAt, lastUsedAt, user } = found;
    const now = new Date();
    if (expiresAt && expiresAt <= now) {
      throw refusalOf(`This API token expired at ${expiresAt.toISOString()}. Make one on your account page.`);
    }
    if (!lastUsedAt || +now - +lastUsedAt >= USE_PRECISION_MS) {
      // Of several requests at once, only the first still finds the old time.
      await this.prisma.apiToken.updateMany({ where: { id, lastUsedAt }, data: { lastUsedAt: now } });
    }
    return user;
  }
}
