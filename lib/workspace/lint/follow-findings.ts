import type { WorkspaceParts } from "../workspace-parts";
import { NO_FINDINGS } from "./listed";

/** Lint waits for a gap in the typing, so that it is never in a keystroke's way, and half a word is no finding. */
const REST_MS = 200;
/** Several people may type with no gap at all. */
const LONGEST_WAIT_MS = 1500;

/** The page's side of lint: it keeps `state.lint` up to date, after the schema. Returns the function that stops it. */
export function followFindings({ store, analysis }: Pick<WorkspaceParts, "store" | "analysis">): () => void {
  let findings = NO_FINDINGS;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let dueAt = Infinity;
  let running = Promise.resolve();

  const lint = async () => {
    const { version } = analysis;
    try {
      const delta = await analysis.query("findingsDelta");
      const known = new Map(delta && findings.map((finding) => [finding.id, finding]));
      findings = delta?.map((item) => (typeof item === "number" ? known.get(item)! : item)) ?? findings;
      if (version !== analysis.version) return;
      dueAt = Infinity;
      store.setState({ lint: { findings } });
    } catch (error) {
      dueAt = Infinity;
      store.setState({ lint: { findings: NO_FINDINGS, failure: (error as Error).message } });
    }
  };
  const schedule = () => {
    const now = Date.now();
    dueAt = Math.min(dueAt, now + LONGEST_WAIT_MS);
    clearTimeout(timer);
    timer = setTimeout(() => (running = running.then(lint)), Math.min(REST_MS, dueAt - now));
  };

  if (store.getState().ready) schedule();
  const unsubscribe = store.subscribe((now, before) => now.schema !== before.schema && schedule());
  return () => {
    unsubscribe();
    clearTimeout(timer);
  };
}
