/** A project's name as a file's, which every system accepts: `Online shop` gives `online-shop.sql`. */
export function fileName(projectName: string, extension: string): string {
  const words = projectName.toLowerCase().match(/[\p{L}\p{M}\p{N}_]+/gu) ?? ["schema"];
  return Array.from(words.join("-")).slice(0, 60).join("") + extension;
}

/** Any editor can name a file, and the name must not lead out of the folder into which an archive is unpacked. */
export const pathInArchive = (name: string) => name.replaceAll(":", "_").replace(/(?<=^|[\\/])\.*[\\/]/g, "");
