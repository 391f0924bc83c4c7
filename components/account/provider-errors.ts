/** The words for a code in the address. Anyone can write an address, so nothing else in it is shown. */
export function providerErrorText(code: string, provider: string): string {
  switch (code) {
    case "account_not_linked":
      return `Another account here already has your email address. If it is yours, sign in with its password, then link ${provider} on your account page. If not, ask whoever runs this Crowfoot to reset it for you.`;
    case "email_does_not_match":
      return `Your email address at ${provider} is not the one of this account, so nothing was linked.`;
    case "account_already_linked_to_different_user":
      return `That identity at ${provider} belongs to another account here, so nothing was linked.`;
    case "email_not_found":
      return `Crowfoot needs your email address, and ${provider} did not give it.`;
    case "access_denied":
      return `Signing in with ${provider} was cancelled or refused.`;
    case "state_mismatch":
    case "state_not_found":
      return "That took more than ten minutes, or began in another tab or browser. Try again.";
    default:
      return `Signing in with ${provider} did not work. Try again, or tell whoever runs this Crowfoot.`;
  }
}
