import { describeFormats } from "@/lib/formats/registry";
import { Accounts } from "./accounts/accounts";
import { Archives } from "./archive/archives";
import { createAuth } from "./auth";
import { RedisLink } from "./cluster/redis-link";
import { Collaboration } from "./collaboration/collaboration";
import { Comments } from "./comments/comments";
import { ConversionPool } from "./conversion/pool";
import type { Core } from "./core";
import { Documents } from "./documents";
import { Versions } from "./history/versions";
import { workerFile } from "./installation";
import { RateLimits } from "./rate-limits";
import type { Services } from "./services";
import type { Settings } from "./settings";
import { Members } from "./sharing/members";
import { Publications } from "./sharing/publications";
import { type Database, openDatabase } from "./store/database";
import { Links } from "./store/links";
import { Projects } from "./store/projects";
import { UpdateLog } from "./store/update-log";

/** A copy that is restored from a backup has the same projects, so it is the database that names the channels. */
async function openRedis(url: string, { pool }: Database): Promise<RedisLink> {
  const { rows } = await pool.query(
    "SELECT datname, oid FROM pg_database WHERE datname = current_database()",
  );
  return new RedisLink(url, `crowfoot:${rows[0].datname}:${rows[0].oid}`);
}

/** `close` saves everything first. */
export async function openServices(
  settings: Settings,
): Promise<{ services: Services; close(): Promise<void> }> {
  const database = await openDatabase(settings);
  try {
    const auth = await createAuth(database.prisma, settings);
    const redis = settings.redisUrl ? await openRedis(settings.redisUrl, database) : undefined;
    const projects = new Projects(database.prisma, database.pool);
    const pool = new ConversionPool(workerFile("conversion"));
    const log = new UpdateLog(database.pool, (updates) => pool.run("compact", updates));
    const collaboration = new Collaboration(auth, projects, log, redis);
    const documents = new Documents(projects, collaboration, database);
    const limits = new RateLimits(settings.rates, redis);
    const core: Core = { settings, database, auth, projects, collaboration, documents, pool, limits };
    const versions = new Versions(core);
    const services = {
      ...core,
      accounts: new Accounts(core),
      links: new Links(database.prisma),
      members: new Members(core),
      publications: new Publications(core),
      comments: new Comments(core),
      versions,
      archives: new Archives(core),
      formats: describeFormats(),
    };
    const close = async () => {
      await versions.stop();
      await collaboration.stop();
      redis?.close();
      await Promise.all([pool.close(), database.close()]);
    };
    return { services, close };
  } catch (error) {
    await database.close();
    throw error;
  }
}
