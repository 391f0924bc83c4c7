export function ArchiveItem(_props: { project: { id: string; name: string } }) {
  return null;
}
