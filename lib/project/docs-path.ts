/** The address of a project's Docs page, or of one entry there. `slug` comes ready for a URL. */
export const docsPath = (projectId: string, slug?: string) => `/p/${projectId}/docs${slug ? `/${slug}` : ""}`;

/** A share link with this parameter opens on the Docs page, and on the entry that its value names. */
export const DOCS_PARAMETER = "docs";
