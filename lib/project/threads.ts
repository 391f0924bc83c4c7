/** Comment threads, as the routes give them. They are kept beside the document, so that commenters can write. */
import type { ElementId } from "@/lib/schema/elements";
import type { Pin } from "./pins";

export const MAX_COMMENT_LENGTH = 10_000;
export const MAX_THREADS = 2000;
export const MAX_COMMENTS_IN_THREAD = 500;
/** Every open page holds all of a project's comments. */
export const MAX_COMMENTS = 10_000;
export const MAX_TOTAL_LENGTH = 4_000_000;

export type Commentable = Extract<ElementId, { kind: "table" | "column" | "reference" }>;

export const isCommentable = (element: ElementId | undefined): element is Commentable =>
  element?.kind === "table" || element?.kind === "column" || element?.kind === "reference";

/** What a thread is about. It is stored as it is, so it may be added to but never changed. */
export interface Anchor<At = Pin> {
  /** By the name that it was last seen with. */
  readonly element: Commentable;
  /** One for a table or a column, and one for each column that a reference joins. Without them, only the name counts. */
  readonly pins: readonly At[];
}

export interface Comment {
  readonly id: string;
  /** `id` is null for someone who is not known here, such as the author of a comment in an archive. */
  readonly author: { readonly id: string | null; readonly name: string };
  /** Markdown. */
  readonly body: string;
  readonly createdAt: string;
  readonly editedAt: string | null;
}

export interface Thread extends Anchor {
  readonly id: string;
  readonly createdAt: string;
  readonly resolved: { readonly at: string; readonly by: string } | null;
  /** The oldest first. There is at least one. */
  readonly comments: readonly Comment[];
}
