export const THEME_KEY = "crowfoot.theme";
export const DARK_QUERY = "(prefers-color-scheme: dark)";

/** Runs before the first paint, so that a dark page never flashes light. */
export const THEME_SCRIPT = `{let t;try{t=localStorage.getItem("${THEME_KEY}")}catch{}document.documentElement.dataset.theme=t==="light"||t==="dark"?t:matchMedia("${DARK_QUERY}").matches?"dark":"light"}`;
