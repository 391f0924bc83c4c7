import { hashPassword, verifyPassword } from "better-auth/crypto";
import { Prisma, type PrismaClient } from "../store/generated/client";
import { newId } from "../store/ids";

/** Better Auth's `providerId` for a password. */
const PASSWORD_LOGIN = "credential";

const passwordLogin = (userId: string, hash: string) => ({
  id: newId(),
  providerId: PASSWORD_LOGIN,
  accountId: userId,
  password: hash,
});

export const hasPassword = (logins: readonly { providerId: string }[]) =>
  logins.some(({ providerId }) => providerId === PASSWORD_LOGIN);

/** Better Auth's tables. They are written here where its own endpoints would need several transactions. */
export class Users {
  constructor(private readonly prisma: PrismaClient) {}

  /** Tells whether the address was free. */
  async add({ email, name, password }: { email: string; name: string; password: string }): Promise<boolean> {
    const id = newId();
    const accounts = { create: passwordLogin(id, await hashPassword(password)) };
    try {
      await this.prisma.user.create({ data: { id, email, name, accounts } });
      return true;
    } catch (error) {
      if (error instanceof Prisma.PrismaClientKnownRequestError && error.code === "P2002") return false;
      throw error;
    }
  }

  /** Everyone but guests, by address. */
  list() {
    return this.prisma.user.findMany({
      where: { isAnonymous: false },
      select: {
        email: true,
        name: true,
        createdAt: true,
        accounts: { select: { providerId: true } },
        _count: { select: { projects: true } },
      },
      orderBy: { email: "asc" },
    });
  }

  /** The person's ways of signing in. */
  loginsOf(userId: string) {
    return this.prisma.account.findMany({ where: { userId }, select: { providerId: true, accountId: true } });
  }

  async rename(id: string, name: string): Promise<void> {
    await this.prisma.user.updateMany({ where: { id }, data: { name } });
  }

  async isPasswordOf(userId: string, password: string): Promise<boolean> {
    const login = await this.prisma.account.findFirst({ where: { userId, providerId: PASSWORD_LOGIN } });
    return login?.password ? verifyPassword({ hash: login.password, password }) : false;
  }

  /** Every session but `keptKey` ends with the old password. */
  async changePassword(userId: string, password: string, keptKey: string): Promise<void> {
    await this.prisma.$transaction([
      ...this.#replacePassword(userId, await hashPassword(password)),
      this.endSessions(userId, keptKey),
    ]);
  }

  /**
   * Hands the account to whoever gets this password: its sessions end, and so do its API tokens, which someone
   * else may have made. Gives the number of those tokens, or nothing if there is no such account.
   */
  async resetPassword(email: string, password: string): Promise<{ revokedTokens: number } | undefined> {
    const user = await this.prisma.user.findUnique({ where: { email, isAnonymous: false } });
    if (!user) return undefined;
    const hash = await hashPassword(password);
    const [tokens] = await this.prisma.$transaction([
      this.prisma.apiToken.deleteMany({ where: { userId: user.id } }),
      ...this.#replacePassword(user.id, hash),
      this.endSessions(user.id),
    ]);
    return { revokedTokens: tokens.count };
  }

  endSessions(userId: string, keptKey?: string) {
    return this.prisma.session.deleteMany({ where: { userId, token: { not: keptKey } } });
  }

  #replacePassword(userId: string, hash: string) {
    return [
      this.prisma.account.deleteMany({ where: { userId, providerId: PASSWORD_LOGIN } }),
      this.prisma.account.create({ data: { ...passwordLogin(userId, hash), userId } }),
    ] as const;
  }
}
