import { toast } from "sonner";
import { forgetPreferences, QUERY_PREFIX } from "@/components/ui/preferences";
import { forgetHolder, listHeld } from "@/lib/workspace/offline/held-projects";
import { lastHolder } from "./holder";
import { sendAll } from "./send-all";
import { askToDiscard } from "./sign-out-dialog";

/** Storage that hangs must not keep anyone signed in. */
const STORAGE_PATIENCE_MS = 5000;

const unlessHanging = <Result>(work: Promise<Result>) =>
  Promise.race([work, new Promise<undefined>((resolve) => setTimeout(resolve, STORAGE_PATIENCE_MS))]);

/**
 * Call before signing out, so that the next person at this browser finds nothing of this one's. It sends unsent
 * edits, and asks about those that are left. Resolves to false if the person backs out.
 */
export async function beforeSignOut(): Promise<boolean> {
  const holder = lastHolder();
  const held = (await unlessHanging(listHeld(holder))) ?? [];
  if (held.some(({ hasUnsent }) => hasUnsent)) {
    const waiting = toast.loading("Saving your last edits…");
    const stuck = await sendAll(held).finally(() => toast.dismiss(waiting));
    if (stuck.length > 0 && !(await askToDiscard(stuck))) return false;
  }
  forgetPreferences(QUERY_PREFIX);
  // A browser that has no storage holds nothing.
  await unlessHanging(forgetHolder(holder).catch(() => undefined));
  return true;
}
