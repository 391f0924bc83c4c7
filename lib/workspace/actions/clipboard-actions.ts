import { ClipboardPaste, Copy, Scissors } from "lucide-react";
import { boundsOf } from "@/lib/diagram/geometry";
import type { Box } from "@/lib/diagram/scene-types";
import { toLineFeeds } from "@/lib/project/document";
import { copyText } from "../clipboard";
import { placeCopies } from "../copies";
import { boxOf, nodesOf, selected } from "../selection";
import { isEditable, type WorkspaceState } from "../state";
import type { Workspace } from "../workspace";
import type { Action } from "./action";

/** The clipboard holds plain DBML, which pastes anywhere. A last comment tells Crowfoot how it was arranged. */
const ARRANGEMENT = "\n// arranged: ";

const copiable = (state: WorkspaceState) =>
  selected(state).filter(({ kind }) => ["table", "note", "group", "enum"].includes(kind));

async function copySelection({ state, analysis }: Workspace) {
  const elements = copiable(state);
  const boxes = nodesOf(state, elements).map((id) => {
    const { x, y, width, height } = state.boxes.get(id)!;
    return [id, x, y, width, height];
  });
  await copyText((await analysis.query("copyAsDbml", elements)) + ARRANGEMENT + JSON.stringify(boxes));
  return elements;
}

function splitArrangement(text: string): { dbml: string; boxes: Map<string, Box> } {
  const at = text.lastIndexOf(ARRANGEMENT);
  const boxes = new Map<string, Box>();
  if (at < 0) return { dbml: text, boxes };
  try {
    for (const [id, x, y, width, height] of JSON.parse(text.slice(at + ARRANGEMENT.length))) {
      if ([x, y, width, height].every(Number.isFinite)) boxes.set(String(id), { x, y, width, height });
    }
    return { dbml: text.slice(0, at), boxes };
  } catch {
    return { dbml: text, boxes: new Map() };
  }
}

export async function pasteDbml(workspace: Workspace, text: string): Promise<void> {
  const { dbml, boxes } = splitArrangement(toLineFeeds(text));
  const place = placeCopies(boxes, workspace.camera?.spot(), workspace.state.boxes);
  const { created } = await workspace.edit({ kind: "paste", dbml }, { place });
  const pasted = created
    .map(({ element }) => element)
    .filter(({ kind }) => kind === "table" || kind === "note");
  workspace.select(pasted);
  await workspace.settled();
  const bounds = boundsOf(pasted.flatMap((element) => boxOf(workspace.state, element) ?? []));
  if (bounds) workspace.camera?.reveal(bounds);
}

export const CLIPBOARD_ACTIONS = {
  cut: {
    id: "cut",
    label: "Cut",
    icon: Scissors,
    section: "Edit",
    shortcuts: ["Mod+X"],
    applies: (state) => isEditable(state) && copiable(state).length > 0,
    run: async (workspace) => workspace.edit({ kind: "delete", elements: await copySelection(workspace) }),
  },
  copy: {
    id: "copy",
    label: "Copy",
    icon: Copy,
    section: "Edit",
    shortcuts: ["Mod+C"],
    applies: (state) => copiable(state).length > 0,
    run: copySelection,
  },
  paste: {
    id: "paste",
    label: "Paste",
    icon: ClipboardPaste,
    section: "Edit",
    shortcuts: ["Mod+V"],
    applies: isEditable,
    run: async (workspace) => {
      let text: string;
      try {
        text = await navigator.clipboard.readText();
      } catch {
        throw new Error("The browser keeps the clipboard from this menu. Paste with the keyboard instead.");
      }
      await pasteDbml(workspace, text);
    },
  },
} satisfies Record<string, Action>;
