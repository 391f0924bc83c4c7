const CONNECTION_STRING = /\b(?:postgres(?:ql)?|mysql|mariadb|rediss?):\/\/\S+/gi;

const withoutSecrets = (text: string) => text.replace(CONNECTION_STRING, "<connection string>");

/** An error's cause, on one line. */
export function reasonOf(error: unknown): string {
  if (error instanceof AggregateError) return reasonOf(error.errors[0]);
  const message = error instanceof Error ? error.message : String(error);
  return withoutSecrets(message.trim().split("\n").at(-1)!);
}

/** For trouble that is expected now and then, such as a database that is down. */
export function logProblem(what: string, error: unknown): void {
  console.error(`${what}: ${reasonOf(error)}`);
}

/** For a fault in Crowfoot. An error's other properties may hold the input, so only its stack is printed. */
export function logFault(what: string, error: unknown): void {
  console.error(`${what}: ${withoutSecrets((error instanceof Error && error.stack) || String(error))}`);
}
