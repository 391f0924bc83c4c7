import { InputError } from "@/lib/schema/diagnostics";
import type { Workspace } from "./workspace";

/** A fix goes by its lines and its title, and is planned again when chosen, since the text may have changed. */
export function applyQuickFix(
  workspace: Workspace,
  fix: { file: string; first: number; last: number; title: string },
) {
  return workspace.apply(async () => {
    const offered = await workspace.analysis.query("quickFixesIn", fix.file, fix.first, fix.last);
    const same = offered.find(({ title }) => title === fix.title);
    if (!same) throw new InputError("stale-fix", "The text has changed, and that fix no longer applies.");
    return same;
  });
}
