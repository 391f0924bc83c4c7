import type { Visitor } from "@/test/server/visitor";
import type { Place } from "./client";

export async function makeProjects(owner: Visitor, count: number, dbml: string): Promise<Place[]> {
  const places = [];
  for (let made = 0; made < count; made++) {
    const projectId = await owner.createProject(dbml);
    places.push({ origin: owner.origin, cookie: owner.cookie, projectId });
  }
  return places;
}
