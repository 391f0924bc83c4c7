import { useStore } from "zustand";
import { useWorkspace } from "@/components/workspace/context";
import { presenceOf, type PresenceState } from "@/lib/workspace/presence/presence";

export const usePresence = () => presenceOf(useWorkspace());

/** The selector runs in every frame in which someone stirs: have it give the same value when nothing changed. */
export function usePresenceState<Value>(selector: (state: PresenceState) => Value): Value {
  return useStore(usePresence().store, selector);
}
