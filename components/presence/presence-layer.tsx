export function PresenceLayer() {
  return null;
}
