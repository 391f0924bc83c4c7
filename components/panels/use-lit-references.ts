import { useEffect } from "react";
import { useWorkspace } from "@/components/workspace/context";
import { boundsOf } from "@/lib/diagram/geometry";
import { referenceKey } from "@/lib/schema/elements";
import type { Reference } from "@/lib/schema/model";
import { boxOf } from "@/lib/workspace/selection";

/** Lights the references up on the canvas and brings them into view, for as long as they are the chosen ones. */
export function useLitReferences(references: readonly Reference[] | undefined) {
  const workspace = useWorkspace();
  const signature = JSON.stringify(references?.map(referenceKey) ?? []);
  useEffect(() => {
    const keys: string[] = JSON.parse(signature);
    if (!keys.length) return;
    workspace.set({ litReferences: new Set(keys) });
    const bounds = boundsOf(keys.flatMap((key) => boxOf(workspace.state, { kind: "reference", key }) ?? []));
    if (bounds) workspace.camera?.reveal(bounds);
    return () => workspace.set({ litReferences: undefined });
  }, [workspace, signature]);
}
