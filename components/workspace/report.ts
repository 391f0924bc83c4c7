import { toast } from "sonner";
import type { Action } from "@/lib/workspace/actions/action";
import type { Workspace } from "@/lib/workspace/workspace";

/** Runs work that a person asked for, and tells them why if it fails. Resolves to whether it succeeded. */
export async function report(work: () => unknown): Promise<boolean> {
  try {
    await work();
    return true;
  } catch (error) {
    toast.error(error instanceof Error ? error.message : String(error));
    return false;
  }
}

export function perform(workspace: Workspace, action: Action): void {
  if (action.applies(workspace.state)) void report(() => action.run(workspace));
}
