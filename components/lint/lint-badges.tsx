import { useEffect } from "react";
import { readPreference, writePreference } from "@/components/ui/preferences";
import { useModule } from "@/components/ui/use-module";
import { useWorkspace, useWorkspaceState } from "@/components/workspace/context";

const PREFERENCE = "crowfoot.lint-badges";

const load = () => import("./badge-layer");

function Loaded() {
  const { module } = useModule(load);
  return module ? <module.BadgeLayer /> : null;
}

/** While there is no finding, or the badges are hidden, nothing here listens to the canvas. */
export function LintBadges() {
  const { store } = useWorkspace();
  useEffect(() => {
    store.setState({ lintBadgesHidden: readPreference(PREFERENCE) === "hidden" });
    return store.subscribe(({ lintBadgesHidden: isHidden }, before) => {
      if (isHidden !== before.lintBadgesHidden) writePreference(PREFERENCE, isHidden ? "hidden" : "shown");
    });
  }, [store]);
  const isShown = useWorkspaceState((state) => !state.lintBadgesHidden && !!state.lint?.findings.length);
  return isShown ? <Loaded /> : null;
}
