import { useModule } from "@/components/ui/use-module";
import { useDiscussionState } from "./use-discussion";

const load = () => import("./badge-layer");

function Loaded() {
  const { module } = useModule(load);
  return module ? <module.BadgeLayer /> : null;
}

/** While no thread is open, nothing here listens to the text or to the canvas. */
export function CommentBadges() {
  const isAnyOpen = useDiscussionState(({ threads = [] }) => threads.some(({ resolved }) => !resolved));
  return isAnyOpen ? <Loaded /> : null;
}
