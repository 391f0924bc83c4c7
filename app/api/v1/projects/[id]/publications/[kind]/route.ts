import { PUBLICATION_KINDS, type PublicationKind } from "@/lib/project/sharing";
import { publication } from "@/lib/server/http/replies";
import { noContent, route } from "@/lib/server/http/route";
import { Refusal } from "@/lib/server/refusal";

function kindNamed(name: string): PublicationKind {
  const kind = PUBLICATION_KINDS.find((kind) => kind === name);
  if (kind) return kind;
  const message = `A project is published as one of these: ${PUBLICATION_KINDS.join(", ")}.`;
  throw new Refusal(404, "unknown-publication", message);
}

export const { GET, POST, PUT, PATCH, DELETE, OPTIONS } = route<"id" | "kind">({
  async PUT({ caller, params: { id, kind }, publications }) {
    await caller.may("share", id);
    await caller.spend("write");
    return Response.json(publication(caller.origin, await publications.publish(id, kindNamed(kind))));
  },

  async DELETE({ caller, params: { id, kind }, publications }) {
    await caller.may("share", id);
    await publications.unpublish(id, kindNamed(kind));
    return noContent();
  },
});
