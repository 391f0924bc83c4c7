/** Colours for tables, groups and notes. Each is dark enough for white text, and reads on both themes. */
export const COLORS = [
  { label: "Indigo", value: "#4f46e5" },
  { label: "Blue", value: "#1d6fd1" },
  { label: "Teal", value: "#0f766e" },
  { label: "Green", value: "#2f7d32" },
  { label: "Amber", value: "#a8600a" },
  { label: "Red", value: "#c0392b" },
  { label: "Pink", value: "#b8337a" },
  { label: "Slate", value: "#56617a" },
] as const;
