export const entityTag = (version: string) => `"${version}"`;

/** For If-Match and If-None-Match. A proxy that compresses marks a tag as weak, but it still names the text. */
export function namesVersion(header: string, version: string): boolean {
  return header.split(",").some((tag) => ["*", entityTag(version)].includes(tag.trim().replace(/^W\//, "")));
}
