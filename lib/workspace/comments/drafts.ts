import type { Person } from "@/lib/project/people";
import type { Anchor } from "@/lib/project/threads";

/** What has been typed and not yet posted: a new thread, a reply to `threadId`, or new text for `commentId`. */
export interface Draft extends Anchor {
  readonly id: string;
  readonly threadId?: string;
  readonly commentId?: string;
  readonly text: string;
}

/**
 * Keeps drafts in this browser, each under a key of its own, so that two tabs do not overwrite each other's.
 * Storage can be blocked or full, and then a draft lasts as long as the page.
 */
export class StoredDrafts {
  private readonly prefix: string;

  constructor(
    projectId: string,
    private readonly me: Person | undefined,
  ) {
    this.prefix = `crowfoot-draft:${projectId}:`;
  }

  /** A guest's drafts are still theirs once they have signed up, under another id. */
  read(): Draft[] {
    try {
      return Object.keys(localStorage)
        .filter((key) => key.startsWith(this.prefix))
        .map((key): { draft: Draft; account?: string } => JSON.parse(localStorage.getItem(key)!))
        .filter(({ account }) => account === undefined || account === this.me?.id)
        .map(({ draft }) => draft);
    } catch {
      return [];
    }
  }

  write(draft: Draft): void {
    const account = this.me?.guest ? undefined : this.me?.id;
    try {
      if (draft.text === "") localStorage.removeItem(this.prefix + draft.id);
      else localStorage.setItem(this.prefix + draft.id, JSON.stringify({ draft, account }));
    } catch {
      // See above.
    }
  }
}
