import { useEffect, useState } from "react";
import { applyContent } from "@/lib/project/content";
import { EmbedFeed, type EmbedNews } from "@/lib/workspace/embed-feed";
import { parseAddress } from "@/lib/workspace/navigation/address";
import { openSnapshot } from "@/lib/workspace/open-snapshot";
import { BASE } from "@/lib/workspace/request";
import type { Workspace } from "@/lib/workspace/workspace";

const POLL_MS = 5000;

/** Runs `work` now, and again after each pause while the page is in sight. Gives the function that stops it. */
function whileVisible(work: () => Promise<void>): () => void {
  const listening = new AbortController();
  let timer: ReturnType<typeof setTimeout> | undefined;
  let isOnScreen = true;
  let isDue = false;
  const run = async () => {
    isDue = false;
    await work();
    timer = setTimeout(() => {
      isDue = true;
      resume();
    }, POLL_MS);
  };
  const resume = () => {
    if (isDue && isOnScreen && !document.hidden && !listening.signal.aborted) void run();
  };
  // A frame that is scrolled out of its host's window still counts as a visible document.
  const observer = new IntersectionObserver((entries) => {
    isOnScreen = entries.at(-1)!.isIntersecting;
    resume();
  });
  observer.observe(document.documentElement);
  document.addEventListener("visibilitychange", resume, { signal: listening.signal });
  void run();
  return () => {
    listening.abort();
    observer.disconnect();
    clearTimeout(timer);
  };
}

interface Embed {
  readonly name: string;
  readonly workspace?: Workspace;
  /** What the server last answered. */
  readonly news?: EmbedNews["kind"];
}

/** A read-only workspace that follows what is published at `token`. */
export function useEmbed(token: string, name: string): Embed {
  const [embed, setEmbed] = useState<Embed>({ name });
  useEffect(() => {
    const feed = new EmbedFeed(`${BASE}/embeds/${token}`);
    let snapshot: ReturnType<typeof openSnapshot> | undefined;
    let isClosed = false;
    const stop = whileVisible(async () => {
      const news = await feed.next();
      if (isClosed) return;
      if (news.kind === "changed") {
        const { reply } = news;
        if (snapshot) applyContent(snapshot.workspace.doc, reply);
        else (snapshot = openSnapshot(reply.name, reply)).workspace.set(parseAddress(location.search));
        return setEmbed({ name: reply.name, workspace: snapshot.workspace, news: news.kind });
      }
      // What was taken down stays down while the server cannot be asked.
      setEmbed((last) => (last.news === "unpublished" ? last : { ...last, news: news.kind }));
    });
    return () => {
      isClosed = true;
      stop();
      snapshot?.close();
    };
  }, [token]);
  return embed;
}
