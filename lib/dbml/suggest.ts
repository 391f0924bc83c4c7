const MAX_LENGTH = 100;

/** The number of changes, swaps of neighbours included, that turn `a` into `b`. Past `limit` it gives up. */
function distance(a: string, b: string, limit: number): number {
  if (Math.abs(a.length - b.length) > limit) return Infinity;
  let older: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const swapped = i > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? older[j - 2]! + 1 : Infinity;
      row[j] = Math.min(
        previous[j]! + 1,
        row[j - 1]! + 1,
        previous[j - 1]! + Number(a[i - 1] !== b[j - 1]),
        swapped,
      );
    }
    if (Math.min(...row) > limit) return Infinity;
    [older, previous] = [previous, row];
  }
  return previous[b.length]!;
}

/** The candidate that `name` is most likely a slip for: a misspelling, or the name without its schema. */
export function closestName(name: string, candidates: Iterable<string>): string | undefined {
  if (name.length > MAX_LENGTH) return undefined;
  const wanted = name.toLowerCase();
  let limit = Math.min(3, Math.floor((wanted.length + 1) / 3));
  let best: string | undefined;
  for (const candidate of candidates) {
    if (candidate === name) continue;
    const lower = candidate.toLowerCase();
    if (lower === wanted || lower.endsWith(`.${wanted}`) || wanted.endsWith(`.${lower}`)) return candidate;
    const changes = distance(wanted, lower, limit);
    if (changes <= limit) [best, limit] = [candidate, changes - 1];
  }
  return best;
}

/** A sentence to end a message with, after a space, or nothing. */
export function didYouMean(name: string, candidates: Iterable<string>): string {
  const closest = closestName(name, candidates);
  return closest === undefined ? "" : ` Did you mean "${closest}"?`;
}
