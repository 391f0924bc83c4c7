export function CommentsPanel() {
  return null;
}
