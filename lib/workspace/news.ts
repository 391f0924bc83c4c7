import type { Topic } from "@/lib/project/protocol";

/** Tells the parts of the page when what they fetched from the server may be out of date. */
export class News {
  private readonly listeners = new Set<{ topic: Topic; refresh: () => void }>();

  /** Gives the function that stops it. */
  on(topic: Topic, refresh: () => void): () => void {
    const listener = { topic, refresh };
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  }

  changed(topic: Topic): void {
    for (const listener of this.listeners) if (listener.topic === topic) listener.refresh();
  }

  /** Anything may have changed while there was no socket. */
  reconnected(): void {
    for (const { refresh } of this.listeners) refresh();
  }
}
