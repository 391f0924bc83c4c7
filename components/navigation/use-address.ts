import { useEffect } from "react";
import { boundsOf } from "@/lib/diagram/geometry";
import { addressQuery, parseAddress } from "@/lib/workspace/navigation/address";
import { boxOf } from "@/lib/workspace/selection";
import type { Workspace } from "@/lib/workspace/workspace";

/** Safari refuses more than a few changes of address a second. */
const WRITE_INTERVAL_MS = 350;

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
      timer = undefined;
      if (location.pathname !== pathname || location.search === query) return;
      // With the router's own state, it takes this for no navigation and asks the server nothing.
      history.replaceState(history.state, "", pathname + query);
      timer = setTimeout(write, WRITE_INTERVAL_MS);
    };
    const stop = workspace.store.subscribe((now, before) => {
      if (now.view !== before.view || now.detail !== before.detail || now.selection !== before.selection)
        timer ??= setTimeout(write);
    });
    return () => {
      stop();
      clearTimeout(timer);
    };
  }, [workspace]);
}
