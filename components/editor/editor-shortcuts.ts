/** Monaco's own keys, and those that Crowfoot adds to it, for the sheet of shortcuts. */
export const EDITOR_SHORTCUTS: readonly { label: string; keys: string }[] = [
  { label: "Suggest", keys: "Ctrl+Space" },
  { label: "Take the suggestion", keys: "Tab" },
  { label: "Describe the name", keys: "Mod+I" },
  { label: "Quick fix", keys: "Mod+." },
  { label: "Next problem", keys: "F8" },
  { label: "Go to the definition", keys: "F12" },
  { label: "Find references", keys: "Shift+F12" },
  { label: "Rename everywhere", keys: "F2" },
  { label: "Go to a name in the file", keys: "Mod+Shift+O" },
  { label: "Find", keys: "Mod+F" },
  { label: "Comment the line", keys: "Mod+/" },
  { label: "Go to the diagram", keys: "Escape" },
];
