import { useEffect } from "react";
import { boundsOf } from "@/lib/diagram/geometry";
import { addressQuery, parseAddress } from "@/lib/workspace/navigation/address";
import { boxOf } from "@/lib/workspace/selection";
import type { Workspace } from "@/lib/workspace/workspace";

/** A change of address costs as much as a keystroke, and Safari refuses more than a few a second. */
const REST_MS = 350;

async function restore(workspace: Workspace) {
  const address = parseAddress(location.search);
  workspace.set(address);
  await workspace.settled();
  if (workspace.state.selection !== address.selection) return;
  const bounds = boundsOf(address.selection.flatMap((element) => boxOf(workspace.state, element) ?? []));
  if (bounds) workspace.camera?.reveal(bounds);
}

/** Opens on what the address names, and keeps the address true from then on. */
export function useAddress(workspace: Workspace): void {
  useEffect(() => {
    void restore(workspace);
    const { pathname } = location;
    let timer: ReturnType<typeof setTimeout> | undefined;
    const write = () => {
      const query = addressQuery(workspace.state);
      // With the router's own state, it takes this for no navigation and asks the server nothing.
      if (location.pathname === pathname && location.search !== query)
        history.replaceState(history.state, "", pathname + query);
    };
    const stop = workspace.store.subscribe((now, before) => {
      if (now.view === before.view && now.detail === before.detail && now.selection === before.selection)
        return;
      clearTimeout(timer);
      timer = setTimeout(write, REST_MS);
    });
    return () => {
      stop();
      clearTimeout(timer);
    };
  }, [workspace]);
}
