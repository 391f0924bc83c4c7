export function UnsentEdits() {
  return null;
}
