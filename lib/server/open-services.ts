import { describeFormats } from "@/lib/formats/registry";
import { createAuth } from "./auth";
import { Collaboration } from "./collaboration/collaboration";
import { ConversionPool } from "./conversion/pool";
import { Documents } from "./documents";
import { workerFile } from "./installation";
import type { Services } from "./services";
import type { Settings } from "./settings";
import { openDatabase } from "./store/database";
import { Links } from "./store/links";
import { Projects } from "./store/projects";
import { UpdateLog } from "./store/update-log";

export async function openServices(settings: Settings): Promise<Services> {
  const database = await openDatabase(settings);
  try {
    const auth = await createAuth(database.prisma, settings);
    const projects = new Projects(database.prisma);
    const collaboration = new Collaboration(auth, projects, new UpdateLog(database.pool));
    return {
      settings,
      database,
      auth,
      projects,
      links: new Links(database.prisma),
      collaboration,
      documents: new Documents(projects, collaboration),
      pool: new ConversionPool(workerFile("conversion")),
      formats: describeFormats(),
    };
  } catch (error) {
    await database.close();
    throw error;
  }
}

export async function closeServices({ collaboration, pool, database }: Services): Promise<void> {
  await collaboration.stop();
  await Promise.all([pool.close(), database.close()]);
}
