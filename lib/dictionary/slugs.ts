/** In code points, which keeps a file's name under 255 bytes. */
const LONGEST = 56;
/** Devices to Windows, whatever their extension, and the names of a site's own front page. */
const RESERVED = /^(?:con|prn|aux|nul|com\d|lpt\d|index|readme)$/;

/** Letters of any script stay, in the one form that a file system which ignores case cannot confuse with another. */
function plain(name: string): string {
  const folded = name.normalize("NFKC").toLowerCase().toUpperCase().toLowerCase().normalize("NFC");
  const words = folded.match(/[\p{L}\p{N}_][\p{L}\p{N}\p{M}_]*/gu) ?? ["unnamed"];
  return [...words.join("-")].slice(0, LONGEST).join("");
}

/** Gives names that are safe in a file's name, an address and an anchor, and never one twice. */
export class Slugs {
  private readonly lastSuffix = new Map<string, number>();

  take(name: string): string {
    const stem = plain(name);
    let slug = stem;
    let suffix = this.lastSuffix.get(stem) ?? 1;
    while (this.lastSuffix.has(slug) || RESERVED.test(slug)) slug = `${stem}-${++suffix}`;
    this.lastSuffix.set(slug, 1).set(stem, suffix);
    return slug;
  }
}
