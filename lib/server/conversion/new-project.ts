import * as Y from "yjs";
import { documentOf } from "@/lib/project/content";
import { MAIN_FILE, WHOLE_DIAGRAM } from "@/lib/project/document";
import { type Body, jsonOf } from "../http/body";
import { NEW_PROJECT } from "../http/project-bodies";
import { checkLimits } from "./past-limits";

/** The name and the first Yjs update of the project that a request asks for. */
export async function newProject(body: Body): Promise<{ name: string; update: Uint8Array }> {
  const { name, dbml, files: others, positions: given } = await jsonOf(body, NEW_PROJECT);
  const files = [{ name: MAIN_FILE, dbml }, ...others];
  await checkLimits(files.map(({ name, dbml }) => ({ name, text: dbml })));
  const positions = given.map(([node, { x, y }]) => ({ view: WHOLE_DIAGRAM, node, x, y }));
  return { name, update: Y.encodeStateAsUpdate(documentOf({ files, positions })) };
}
