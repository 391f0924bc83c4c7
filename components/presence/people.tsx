export function People(_props: { compact: boolean }) {
  return null;
}
