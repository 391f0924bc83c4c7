import clsx from "clsx";
import { useEffect } from "react";
import { toast } from "sonner";
import { colorOf } from "@/components/ui/avatar";
import { useWorkspace, useWorkspaceState } from "@/components/workspace/context";
import type { Companion } from "@/lib/workspace/presence/others";
import { usePresence, usePresenceState } from "./use-presence";

/** Escape in one of these closes it, and does no more. */
const POPUP = "[role=dialog], [role=menu], [role=listbox]";

function useEndings({ id, name }: Companion) {
  const workspace = useWorkspace();
  const presence = usePresence();
  useEffect(() => {
    const onKeyDown = ({ key, target }: KeyboardEvent) => {
      if (key === "Escape" && !(target instanceof Element && target.closest(POPUP)))
        presence.follow(undefined);
    };
    addEventListener("keydown", onKeyDown, { capture: true });
    return () => removeEventListener("keydown", onKeyDown, { capture: true });
  }, [presence]);
  useEffect(
    () =>
      presence.store.subscribe(({ people }, before) => {
        // Without a connection everyone seems to have left, and the top bar says why.
        const isConnected = workspace.state.saveState !== "offline" && !workspace.state.accessLost;
        if (before.following === id && isConnected && !people.some((person) => person.id === id))
          toast(`${name} has left.`);
      }),
    [workspace, presence, id, name],
  );
}

function Frame({ person }: { person: Companion }) {
  const workspace = useWorkspace();
  const presence = usePresence();
  const hasFocusBar = useWorkspaceState((state) => !!state.focus);
  useEndings(person);
  const stop = () => {
    presence.follow(undefined);
    workspace.camera?.focus();
  };
  const color = colorOf(person);
  return (
    <div style={{ borderColor: color }} className="pointer-events-none absolute inset-0 z-10 border-2">
      <div
        style={{ backgroundColor: color }}
        className={clsx(
          "pointer-events-auto absolute left-1/2 flex h-8 w-max max-w-[min(20rem,90%)] -translate-x-1/2 items-center gap-2.5 rounded-full pr-1 pl-3.5 font-medium text-on-accent shadow-float",
          hasFocusBar ? "top-26 @xl:top-15" : "top-15 @4xl:top-3.25",
        )}
      >
        <span className="truncate">Following {person.name}</span>
        <button
          type="button"
          aria-label="Stop following"
          onClick={stop}
          className="h-6 shrink-0 rounded-full bg-scrim px-2.5 text-xs hover:bg-scrim/60 focus-visible:outline-on-accent"
        >
          Stop
        </button>
      </div>
    </div>
  );
}

/** Says whose view this is, while it is someone else's. */
export function FollowFrame() {
  const person = usePresenceState(({ people, following }) => people.find(({ id }) => id === following));
  return <div aria-live="polite">{person && <Frame person={person} />}</div>;
}
