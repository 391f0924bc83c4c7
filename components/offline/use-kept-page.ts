import { useEffect } from "react";
import { useWorkspaceState } from "@/components/workspace/context";
import { keepPages, projectPage } from "@/lib/workspace/offline/kept-pages";

/** Long enough for the editor to load, which must not share the network with this. */
const REST_MS = 3000;

/** Once the project is drawn, has its page and the dashboard kept for when there is no network. */
export function useKeptPage(): void {
  const id = useWorkspaceState((state) => state.project.id);
  const isOpen = useWorkspaceState((state) => state.ready && !state.isBehind);
  useEffect(() => {
    if (!isOpen) return;
    const timer = setTimeout(() => keepPages(["/", projectPage(id)]), REST_MS);
    return () => clearTimeout(timer);
  }, [id, isOpen]);
}
