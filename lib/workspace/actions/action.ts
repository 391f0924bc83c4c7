import type { LucideIcon } from "lucide-react";
import type { WorkspaceState } from "../state";
import type { Workspace } from "../workspace";

export const SECTIONS = ["Project", "Add", "Edit", "Select", "Arrange", "View", "Explore", "Check"] as const;

/** Something a person can do. Menus, shortcuts, the palette and the sheet of shortcuts all read these. */
export interface Action {
  readonly id: string;
  readonly label: string;
  readonly icon: LucideIcon;
  readonly section: (typeof SECTIONS)[number];
  /** Written as `Mod+Shift+K`. The first is the one shown. */
  readonly shortcuts?: readonly string[];
  /** Its shortcuts also work while typing. Without this they work only where no text is being typed. */
  readonly whileTyping?: true;
  /** It makes sense only as a key, so the palette leaves it out. */
  readonly keyOnly?: true;
  readonly applies: (state: WorkspaceState) => boolean;
  readonly run: (workspace: Workspace) => unknown;
}

export const whenReady = (state: WorkspaceState) => state.ready;

type Keystroke = Pick<KeyboardEvent, "key" | "code" | "ctrlKey" | "metaKey" | "altKey" | "shiftKey">;

export function matchesShortcut(shortcut: string, event: Keystroke): boolean {
  const modifiers = shortcut.split(/\+(?!$)/);
  const key = modifiers.pop()!;
  if (modifiers.includes("Mod") !== (event.ctrlKey || event.metaKey)) return false;
  if (modifiers.includes("Alt") !== event.altKey) return false;
  // Whether a sign needs Shift depends on the keyboard's layout.
  if (/^[^A-Z0-9]$/.test(key)) return event.key === key;
  if (modifiers.includes("Shift") !== event.shiftKey) return false;
  if (event.key.toUpperCase() === key.toUpperCase()) return true;
  // Shift, Option and layouts that are not Latin change the character, but not the key's place.
  return !/^[a-z0-9]$/i.test(event.key) && (event.code === `Key${key}` || event.code === `Digit${key}`);
}
