import { create } from "zustand";
import { readPreference, writePreference } from "./preferences";
import { DARK_QUERY, THEME_KEY } from "./theme-script";

export type Theme = "light" | "dark";
export type ThemeChoice = Theme | "system";

export const useTheme = create<{ choice: ThemeChoice; theme: Theme }>(() => ({
  choice: "system",
  theme: "light",
}));

/** For this page alone: the choice is not remembered. */
export function applyTheme(choice: ThemeChoice) {
  const theme = choice === "system" ? (matchMedia(DARK_QUERY).matches ? "dark" : "light") : choice;
  document.documentElement.dataset.theme = theme;
  useTheme.setState({ choice, theme });
}

export function chooseTheme(choice: ThemeChoice): void {
  writePreference(THEME_KEY, choice);
  applyTheme(choice);
}

if (typeof window !== "undefined") {
  const stored = readPreference(THEME_KEY);
  applyTheme(stored === "light" || stored === "dark" ? stored : "system");
  matchMedia(DARK_QUERY).addEventListener("change", () => applyTheme(useTheme.getState().choice));
}
