export function AccountMenu(_props: { compact?: boolean }) {
  return null;
}
