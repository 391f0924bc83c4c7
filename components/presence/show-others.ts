/** Each puts a part of what others do into the canvas's state, and returns the function that stops it. */
import type { CanvasStore } from "@/components/canvas/canvas-store";
import { animate, cancelFrameWork } from "@/components/canvas/frames";
import { outlinesOf } from "@/components/canvas/outlines";
import { colorOf } from "@/components/ui/avatar";
import { samePoint } from "@/lib/workspace/arrangement/stored-positions";
import { OthersDrags, type Drag } from "@/lib/workspace/presence/drags";
import { sharesCanvas, type Tab } from "@/lib/workspace/presence/others";
import { presenceOf } from "@/lib/workspace/presence/presence";
import type { WorkspaceState } from "@/lib/workspace/state";
import type { Workspace } from "@/lib/workspace/workspace";

const sameLists = <Item>(a: readonly Item[], b: readonly Item[], same: (a: Item, b: Item) => boolean) =>
  a.length === b.length && a.every((item, at) => same(item, b[at]!));

const isOtherCanvas = (now: WorkspaceState, before: WorkspaceState) =>
  now.view !== before.view || now.focus !== before.focus;

export function showSelections(workspace: Workspace, canvas: CanvasStore): () => void {
  const presence = presenceOf(workspace);
  let shown: Tab[] = [];
  const update = () => {
    const tabs = [...presence.state.tabs.values()].filter(
      (tab) => tab.selection?.length && sharesCanvas(tab, workspace.state),
    );
    if (sameLists(tabs, shown, (a, b) => a.selection === b.selection)) return;
    shown = tabs;
    const selections = tabs.map(({ person, selection = [] }) => ({ color: colorOf(person), selection }));
    canvas.setState({ outlines: outlinesOf(selections) });
  };
  const stops = [
    presence.store.subscribe(update),
    workspace.store.subscribe((now, before) => isOtherCanvas(now, before) && update()),
  ];
  return () => stops.forEach((stop) => stop());
}

const sameDrag = (a: Drag, b: Drag) => a.nodes === b.nodes && samePoint(a.offset, b.offset);

export function showDrags(workspace: Workspace, canvas: CanvasStore): () => void {
  const presence = presenceOf(workspace);
  const drags = new OthersDrags();
  const step = (now: number) => {
    const othersDrags = drags.update(workspace.state, presence.state.tabs, now);
    if (!sameLists(othersDrags, canvas.getState().othersDrags, sameDrag)) canvas.setState({ othersDrags });
    return drags.isMoving;
  };
  const update = () => step(performance.now()) && animate(step);
  const stops = [
    presence.store.subscribe(update),
    // At once, so that no frame has the dropped positions and the drag's offset on top of them.
    workspace.store.subscribe(
      (now, before) => (now.positions !== before.positions || isOtherCanvas(now, before)) && update(),
    ),
    () => cancelFrameWork(step),
  ];
  return () => stops.forEach((stop) => stop());
}
