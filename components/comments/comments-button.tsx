export function CommentsButton() {
  return null;
}
