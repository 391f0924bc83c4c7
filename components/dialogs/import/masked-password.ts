const BULLET = "•";

/** In a URL, even one typed only as far as its password (digits there are a port); or as a setting. */
const PASSWORD =
  /(?<=:\/\/[^:/[]*:)(?:.*(?=@)|(?!\d*(?:[/?,]|$)).*)|(?<=(?:password|pwd)\s*=\s*)(?:'(?:\\.|[^'])*'?|"[^"]*"?|[^&;\s]+)/gi;

/** The same length as the connection string, so that a caret's place means the same in both. */
export function maskPassword(connection: string): string {
  return connection.replace(PASSWORD, (password) => BULLET.repeat(password.length));
}

/** The connection string after an edit to its masked form, which left the caret at `caret`. */
export function applyMaskedEdit(connection: string, edited: string, caret: number): string {
  const shift = connection.length - edited.length;
  const masked = maskPassword(connection);
  return edited.replaceAll(BULLET, (bullet, at: number) => {
    const from = at < caret ? at : at + shift;
    return masked[from] === BULLET ? connection[from]! : bullet;
  });
}
