import { useEffect } from "react";
import { useMe } from "@/components/account/me";
import { readPreference, writePreference } from "@/components/ui/preferences";
import { GUEST, holderOf } from "@/lib/workspace/offline/database";
import { makeWayFor } from "@/lib/workspace/offline/held-projects";
import { tellTabs } from "@/lib/workspace/offline/tabs";

const HOLDER_KEY = "crowfoot.holder";

/** Whoever last had a session in this browser. */
export const lastHolder = () => readPreference(HOLDER_KEY) ?? GUEST;

/** Whose held projects this page may show. A session that has run out leaves them with the person who had it. */
export function useHolder(): string {
  const me = useMe();
  return me ? holderOf(me) : lastHolder();
}

/** Every page calls this, so that what one person's pages left behind is gone when another's first page loads. */
export function useArrival(): void {
  const me = useMe();
  const holder = me && holderOf(me);
  useEffect(() => {
    if (!holder) return;
    tellTabs({ type: "arrived" });
    if (holder === lastHolder()) return;
    writePreference(HOLDER_KEY, holder);
    // A browser that has no storage holds nothing of anyone's.
    makeWayFor(holder).catch(() => undefined);
  }, [holder]);
}
