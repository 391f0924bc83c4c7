import { Hand, Maximize, Minus, Plus, Scan, Search } from "lucide-react";
import { boundsOf } from "@/lib/diagram/geometry";
import { boxOf } from "../selection";
import { whenReady, type Action } from "./action";
import { ARROWS } from "./arrange-actions";

const ZOOM_STEP = 1.3;
const PAN_STEP = 100;

export const CAMERA_ACTIONS = {
  zoomIn: {
    id: "zoom-in",
    label: "Zoom in",
    icon: Plus,
    section: "View",
    shortcuts: ["+", "="],
    applies: whenReady,
    run: ({ camera }) => camera?.zoomBy(ZOOM_STEP),
  },
  zoomOut: {
    id: "zoom-out",
    label: "Zoom out",
    icon: Minus,
    section: "View",
    shortcuts: ["-"],
    applies: whenReady,
    run: ({ camera }) => camera?.zoomBy(1 / ZOOM_STEP),
  },
  actualSize: {
    id: "actual-size",
    label: "Zoom to 100%",
    icon: Search,
    section: "View",
    shortcuts: ["0"],
    applies: whenReady,
    run: ({ camera }) => camera?.zoomTo(1),
  },
  fit: {
    id: "zoom-to-fit",
    label: "Zoom to fit",
    icon: Maximize,
    section: "View",
    shortcuts: ["1"],
    applies: whenReady,
    run: ({ camera }) => camera?.fit(),
  },
  fitSelection: {
    id: "zoom-to-selection",
    label: "Zoom to the selection",
    icon: Scan,
    section: "View",
    shortcuts: ["2"],
    applies: (state) => state.selection.some((element) => boxOf(state, element)),
    run: ({ camera, state }) =>
      camera?.fit(boundsOf(state.selection.flatMap((element) => boxOf(state, element) ?? []))),
  },
} satisfies Record<string, Action>;

export const PAN_ACTIONS: readonly Action[] = ARROWS.map(({ name, x, y }) => ({
  id: `pan-${name.toLowerCase()}`,
  label: `Pan ${name.toLowerCase()}, with nothing selected`,
  icon: Hand,
  section: "View",
  shortcuts: [`Arrow${name}`],
  keyOnly: true,
  applies: whenReady,
  run: ({ camera }) => camera?.panBy({ x: -x * PAN_STEP, y: -y * PAN_STEP }),
}));
