/** The path by which `from` names `to` in a `use`. */
export function relativePath(from: string, to: string): string {
  const [folders, parts] = [from.split("/").slice(0, -1), to.replace(/\.dbml$/, "").split("/")];
  let shared = 0;
  while (shared < parts.length - 1 && folders[shared] === parts[shared]) shared++;
  return ("../".repeat(folders.length - shared) || "./") + parts.slice(shared).join("/");
}
