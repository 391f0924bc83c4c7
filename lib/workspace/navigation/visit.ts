/** The diagram and the Docs page show one open workspace, so going between them asks the server nothing. */
import { buildDictionary } from "@/lib/dictionary/dictionary";
import { docsPath } from "@/lib/project/docs-path";
import { projectPage } from "../offline/kept-pages";
import type { DocsPlace } from "../state";
import type { Workspace } from "../workspace";

function decoded(part: string): string {
  try {
    return decodeURIComponent(part);
  } catch {
    return part;
  }
}

/** Where in the Docs page an address leads, if it leads there. */
export function docsPlaceOf({ pathname, hash }: Pick<URL, "pathname" | "hash">): DocsPlace | undefined {
  const match = /^\/p\/[^/]+\/docs(?:\/([^/]+))?$/.exec(pathname);
  return match ? { slug: match[1] && decoded(match[1]), anchor: decoded(hash.slice(1)) } : undefined;
}

export const isWithinProject = (
  { state }: Workspace,
  { origin, pathname }: Pick<URL, "origin" | "pathname">,
) => origin === location.origin && `${pathname}/`.startsWith(`${projectPage(state.project.id)}/`);

export function visit(workspace: Workspace, href: string): void {
  // With the router's own state, it takes this for no navigation.
  if (new URL(href, location.href).href !== location.href) history.pushState(history.state, "", href);
  workspace.set({ docs: docsPlaceOf(location) });
}

/** Opens the page of the table with this key, or else the front page. */
export function openDocs(workspace: Workspace, table?: string): void {
  const { schema, project } = workspace.state;
  const entry =
    table === undefined ? undefined : buildDictionary(schema).tables.find(({ key }) => key === table);
  visit(workspace, docsPath(project.id, entry && encodeURIComponent(entry.slug)));
}

/** Follows Back and Forward until `signal` ends it. */
export function followHistory(workspace: Workspace, signal: AbortSignal): void {
  const follow = (event: PopStateEvent) => {
    if (!isWithinProject(workspace, location)) return;
    // The router would fetch the page, and open the project anew.
    event.stopImmediatePropagation();
    const place = docsPlaceOf(location);
    workspace.set({ docs: place && { ...place, isReturn: true }, dialog: undefined });
  };
  addEventListener("popstate", follow, { capture: true, signal });
}
