import { useEffect } from "react";
import { useMe } from "@/components/account/me";
import { useCanvasStore } from "@/components/canvas/canvas-store";
import { useWorkspace } from "@/components/workspace/context";
import { presenceOf } from "@/lib/workspace/presence/presence";
import { FollowFrame } from "./follow-frame";
import { followSight } from "./follow-sight";
import { Pointers } from "./pointers";
import { shareCanvas } from "./share-canvas";
import { showDrags, showSelections } from "./show-others";

/** Brings the other people onto the canvas, and this tab onto theirs. A canvas without it knows of nobody. */
export function PresenceLayer() {
  const workspace = useWorkspace();
  const canvas = useCanvasStore();
  const me = useMe()?.id;
  useEffect(() => {
    if (me === undefined) return;
    const stops = [
      ...[shareCanvas, showSelections, showDrags, followSight].map((start) => start(workspace, canvas)),
      presenceOf(workspace).start(me),
    ];
    return () => stops.forEach((stop) => stop());
  }, [workspace, canvas, me]);
  return (
    <>
      <Pointers />
      <FollowFrame />
    </>
  );
}
