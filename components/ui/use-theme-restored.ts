import { useLayoutEffect } from "react";
import { chooseTheme, useTheme } from "./theme";

/** For a page that stands in for one that failed. The browser renders it from nothing, and no theme script runs. */
export function useThemeRestored(): void {
  useLayoutEffect(() => chooseTheme(useTheme.getState().choice), []);
}
