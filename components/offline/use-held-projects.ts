import { useCallback, useEffect, useState } from "react";
import { toast } from "sonner";
import { askAccess } from "@/lib/workspace/offline/access";
import { listHeld, type HeldProject } from "@/lib/workspace/offline/held-projects";
import { keptPages, projectPage } from "@/lib/workspace/offline/kept-pages";
import { useHolder } from "./holder";
import { sendAll, type Stuck } from "./send-all";

const RETRY_MS = 10_000;

interface Held {
  readonly stuck: readonly Stuck[];
  /** While the server is away: the projects that open without it. */
  readonly available: readonly HeldProject[];
}

async function availableOffline(held: readonly HeldProject[]): Promise<HeldProject[]> {
  const pages = await keptPages();
  const kept = held.filter(({ project }) => pages.has(projectPage(project.id)));
  if (!kept[0]) return [];
  return askAccess(kept[0].project.id).then(
    () => [],
    () => kept,
  );
}

async function sendAndList(holder: string): Promise<Held> {
  const held = await listHeld(holder);
  const [stuck, available] = await Promise.all([sendAll(held), availableOffline(held)]);
  for (const { project, hasUnsent, usedAt } of held) {
    // Edits that were on their way as the person left for this page are no news.
    const wasWaiting = hasUnsent && Date.now() - usedAt > RETRY_MS;
    if (wasWaiting && !stuck.some((left) => left.project.id === project.id))
      toast.success(`Saved your offline edits to “${project.name}”`, { id: project.id });
  }
  return { stuck, available };
}

/** Sends what closed tabs have left, and tries again for as long as only the server's absence is in the way. */
export function useHeldProjects(): Held & { refresh: () => void } {
  const holder = useHolder();
  const [held, setHeld] = useState<Held>({ stuck: [], available: [] });
  const [attempt, setAttempt] = useState(0);
  const refresh = useCallback(() => setAttempt((count) => count + 1), []);
  useEffect(() => {
    const running = new AbortController();
    const { signal } = running;
    let timer: ReturnType<typeof setTimeout> | undefined;
    for (const event of ["online", "offline"]) addEventListener(event, refresh, { signal });
    void sendAndList(holder).then((found) => {
      if (signal.aborted) return;
      setHeld(found);
      const isWaiting = found.stuck.some(({ obstacle }) => obstacle === "offline" || obstacle === "failed");
      if (isWaiting || found.available.length > 0) timer = setTimeout(refresh, RETRY_MS);
    });
    return () => {
      running.abort();
      clearTimeout(timer);
    };
  }, [holder, attempt, refresh]);
  return { ...held, refresh };
}
