/** A project's name as a file's, which every system accepts: `Online shop` gives `online-shop.sql`. */
export function fileName(projectName: string, extension: string): string {
  const words = projectName.toLowerCase().match(/[\p{L}\p{M}\p{N}_]+/gu) ?? ["schema"];
  return Array.from(words.join("-")).slice(0, 60).join("") + extension;
}
