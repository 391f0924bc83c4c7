/** What is pasted into another site to show a published diagram. */

import { escapeXml } from "@/lib/diagram/svg/markup";

/** `|` would end the cell of a table that the image is in. */
const inBrackets = (text: string) => text.replace(/[\\[\]<>`*_&|~$]/g, "\\$&");

/** Options that are empty are left out. The result holds no space or bracket, which would end a Markdown link. */
export function addressWith(url: string, options: { view?: string; theme?: string }): string {
  const query = new URLSearchParams(Object.entries(options).filter(([, value]) => value));
  return query.size > 0 ? `${url}?${query}` : url;
}

export const iframeSnippet = (address: string, name: string) =>
  `<iframe src="${escapeXml(address)}" title="${escapeXml(name)}" width="100%" height="480" style="border: 0" loading="lazy"></iframe>`;

export const markdownSnippet = (address: string, name: string) => `![${inBrackets(name)}](${address})`;
