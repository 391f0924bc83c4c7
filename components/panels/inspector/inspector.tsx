import { useWorkspaceState } from "@/components/workspace/context";
import { counted } from "@/lib/schema/diagnostics";

export function Inspector() {
  const count = useWorkspaceState(({ selection }) => selection.length);
  return <p className="p-3 text-muted">{counted(count, "element")} selected.</p>;
}
