import { frameBox, nodeBoxes } from "@/lib/diagram/geometry";
import { layoutScene } from "@/lib/diagram/layout/layout";
import { placeMissing } from "@/lib/diagram/layout/place";
import { buildScene } from "@/lib/diagram/scene";
import { noteNodeId, type Positions, type SceneNode } from "@/lib/diagram/scene-types";
import type { Schema, Table } from "@/lib/schema/model";
import { nameKey } from "@/lib/schema/names";
import type { FormatLosses } from "../../exchange/losses";
import { encloses, NOTE_COLOR, noteSize, respaced, SWITCHES, TABLE_COLOR, tableSize } from "../cards";

const GAP = 40;
/** Room for two areas' borders and a title. */
const GAP_WITH_AREAS = 120;

/** drawDB refuses a colour of three digits. */
export function lookOf({ color, settings }: Pick<Table, "color" | "settings">, usualColor = TABLE_COLOR) {
  const on = SWITCHES.filter((it) => settings?.[`drawdb_${it}`] === "true");
  return {
    color: color?.length === 4 ? color.replace(/\w/g, "$&$&") : (color ?? usualColor),
    ...Object.fromEntries(on.map((it) => [it, true])),
  };
}

function asCard(node: SceneNode): SceneNode {
  if (node.kind === "group") return node;
  return { ...node, ...(node.kind === "table" ? tableSize(node.table) : noteSize(node.note.text)) };
}

/** A box for each table and note at drawDB's sizes, and an area around each group. */
export function canvasOf(schema: Schema, given: Positions | undefined, losses: FormatLosses) {
  const own = buildScene(schema, { unfolded: new Set(schema.tables.map(nameKey)) });
  const scene = { ...own, nodes: new Map([...own.nodes].map(([id, node]) => [id, asCard(node)])) };
  const carried = (positions: Positions) => {
    const before = nodeBoxes(own, new Map([...positions, ...placeMissing(own, positions)]));
    const cards = [...before].map(([id, was]) => {
      const { width, height } = scene.nodes.get(id)!;
      return { ...was, id, width, height, was };
    });
    return respaced(cards, scene.frames.length > 0 ? GAP_WITH_AREAS : GAP);
  };
  const boxes = nodeBoxes(scene, given?.size ? carried(given) : layoutScene(scene));

  const frames = new Map(scene.frames.map((it) => [it.group.name, it]));
  const tables = [...boxes].filter(([id]) => scene.nodes.get(id)!.kind === "table");
  const areas = schema.groups.flatMap((group) => {
    const [frame, subject] = [frames.get(group.name), `"${group.name}"`];
    const box = frame && frameBox(frame, boxes);
    if (!box) return losses.lacks("place for a group without tables", subject) ?? [];
    if (group.note) losses.lacks("notes on areas", subject);
    const members = new Set(frame.members);
    if (tables.some(([id, card]) => !members.has(id) && encloses(box, card)))
      losses.gather("wider-area", "The areas of these groups also enclose other tables", subject);
    return { name: group.name, ...box, ...lookOf(group) };
  });
  const notes = schema.stickyNotes.map((note, id) => ({
    id,
    ...boxes.get(noteNodeId(note.name))!,
    title: note.name,
    content: note.text,
    ...lookOf(note, NOTE_COLOR),
  }));
  return { boxes, notes, subjectAreas: areas.map((area, id) => ({ id, ...area })) };
}
