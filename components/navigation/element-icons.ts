import {
  Columns3,
  Folder,
  Group,
  Layers,
  List,
  Spline,
  StickyNote,
  Table2,
  type LucideIcon,
} from "lucide-react";
import type { ElementId } from "@/lib/schema/elements";

export const ELEMENT_ICONS: Record<ElementId["kind"], LucideIcon> = {
  project: Folder,
  table: Table2,
  column: Columns3,
  reference: Spline,
  enum: List,
  group: Group,
  note: StickyNote,
  "diagram-view": Layers,
};
