export function CommentBadges() {
  return null;
}
