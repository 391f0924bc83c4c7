import { createHash } from "node:crypto";
import type { ProjectContent } from "@/lib/project/content";
import type { EmbedReply, PublicationKind } from "@/lib/project/sharing";
import type { Core } from "../core";
import { Refusal } from "../refusal";
import type { Publication } from "../store/generated/client";
import { isWellFormed, newToken } from "../store/ids";
import { BoundedCache } from "./bounded-cache";
import type { Look } from "./image";

export type PublicationRecord = Publication;

/** A project, as one of its published addresses leads to it. */
interface Published {
  readonly id: string;
  readonly name: string;
  /** It changes with every edit that is committed, and is known without loading the document. */
  readonly revision: string;
}

/** `version` is a hash of all that goes into the value, so it is known first, and the same on every instance. */
interface Versioned<Value> {
  readonly version: string;
  readonly get: () => Value | Promise<Value>;
}

const CACHE_BYTES = 16 * 2 ** 20;

const hashOf = (text: string) => createHash("sha256").update(text).digest("hex").slice(0, 32);

/** The addresses at which anyone may see a diagram. */
export class Publications {
  readonly #contents = new BoundedCache<{ content: ProjectContent; digest: string; bytes: number }>(
    CACHE_BYTES,
    ({ bytes }) => bytes,
  );
  readonly #images = new BoundedCache<string | undefined>(CACHE_BYTES, (svg) => svg?.length ?? 0);

  constructor(private readonly core: Core) {}

  list(projectId: string): Promise<PublicationRecord[]> {
    return this.core.database.prisma.publication.findMany({ where: { projectId }, orderBy: { kind: "asc" } });
  }

  /** What is published already keeps its address. */
  async publish(projectId: string, kind: PublicationKind): Promise<PublicationRecord> {
    const record = await this.core.database.prisma.publication.upsert({
      where: { projectId_kind: { projectId, kind } },
      create: { projectId, kind, token: newToken() },
      // With nothing to update, Prisma would look and then insert, which fails for one of two at once.
      update: { kind },
    });
    this.core.collaboration.announce(projectId, { type: "changed", topic: "members" });
    return record;
  }

  async unpublish(projectId: string, kind: PublicationKind): Promise<void> {
    await this.core.database.prisma.publication.deleteMany({ where: { projectId, kind } });
    this.core.collaboration.announce(projectId, { type: "changed", topic: "members" });
  }

  async find(kind: PublicationKind, token: string): Promise<Published | undefined> {
    if (!isWellFormed(token)) return undefined;
    const project = await this.core.database.prisma.project.findFirst({
      where: { trashedAt: null, publications: { some: { kind, token } } },
      select: {
        id: true,
        name: true,
        updatedAt: true,
        updates: { select: { id: true }, orderBy: { id: "desc" }, take: 1 },
      },
    });
    if (!project) return undefined;
    const { id, name, updatedAt, updates } = project;
    return { id, name, revision: `${updates[0]?.id} ${+updatedAt}` };
  }

  async embed(token: string): Promise<Versioned<EmbedReply>> {
    const { name, content, digest } = await this.#open("embed", token);
    return { version: hashOf(digest + name), get: () => ({ name, ...content }) };
  }

  /** A picture that has to be drawn counts as a conversion by `address`. */
  async image(token: string, look: Look, address: string): Promise<Versioned<string>> {
    const { content, digest } = await this.#open("image", token);
    const version = hashOf(`${digest} ${look.theme} ${look.view}`);
    // Others may be waiting for it, so it goes on when the caller leaves.
    const draw = async () => {
      await this.core.limits.spend("convert", address);
      return this.core.pool.run("drawImage", { content, look });
    };
    const get = async () => {
      const svg = await this.#images.obtain(version, draw);
      if (svg) return svg;
      const message = `This diagram has no view named "${look.view}". It may have been renamed.`;
      throw new Refusal(404, "unknown-view", message);
    };
    return { version, get };
  }

  async #open(kind: PublicationKind, token: string) {
    const project = await this.find(kind, token);
    if (!project) {
      const message = "Nothing is published at this address. The project's owner may have turned it off.";
      throw new Refusal(404, "not-published", message);
    }
    const { content, digest } = await this.#contents.obtain(`${project.id} ${project.revision}`, async () => {
      const content = await this.core.documents.content(project.id);
      const json = JSON.stringify(content);
      return { content, digest: hashOf(json), bytes: json.length };
    });
    return { name: project.name, content, digest };
  }
}
