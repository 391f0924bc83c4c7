import { diffArrays } from "diff";

/** So many lines in a row that are in both texts, only in the old one, or only in the new one. */
export interface Run {
  readonly kind: "same" | "removed" | "added";
  readonly count: number;
}

/** A diff takes time quadratic in this. A stretch that differs by more is shown as replaced. */
const MAX_CHANGED_LINES = 400;

type Anchor = readonly [before: number, after: number];

const linesOf = (text: string) => (text ? text.replace(/\n$/, "").split("\n") : []);

/** For each line, where it is, or -1 if it is there more than once. */
function placesOf(lines: readonly string[]): Map<string, number> {
  const places = new Map<string, number>();
  lines.forEach((line, at) => places.set(line, places.has(line) ? -1 : at));
  return places;
}

/** The most lines that are in each text once, and in the same order in both: mostly the heads of tables. */
function anchorsOf(before: readonly string[], after: readonly string[]): Anchor[] {
  const inAfter = placesOf(after);
  type Chain = { readonly anchor: Anchor; readonly rest?: Chain };
  // For each length, the chain of that length which ends soonest.
  const chains: Chain[] = [];
  for (const [line, from] of placesOf(before)) {
    const to = inAfter.get(line) ?? -1;
    if (from < 0 || to < 0) continue;
    let [low, high] = [0, chains.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (chains[middle]!.anchor[1] < to) low = middle + 1;
      else high = middle;
    }
    chains[low] = { anchor: [from, to], rest: chains[low - 1] };
  }
  const anchors: Anchor[] = [];
  for (let chain = chains.at(-1); chain; chain = chain.rest) anchors.push(chain.anchor);
  return anchors.reverse();
}

/** A patience diff, which stays quick and readable when every one of a thousand tables has changed. */
export function diffLines(beforeText: string, afterText: string): Run[] {
  const [before, after] = [linesOf(beforeText), linesOf(afterText)];
  const runs: Run[] = [];
  const add = (kind: Run["kind"], count: number) => {
    if (count > 0) runs.push({ kind, count: count + (runs.at(-1)?.kind === kind ? runs.pop()!.count : 0) });
  };
  const compare = (old: string[], now: string[]) => {
    const changes = old.length && now.length && diffArrays(old, now, { maxEditLength: MAX_CHANGED_LINES });
    if (!changes) {
      add("removed", old.length);
      add("added", now.length);
    } else
      for (const { added, removed, count } of changes)
        add(added ? "added" : removed ? "removed" : "same", count);
  };
  let [from, to] = [0, 0];
  for (const anchor of anchorsOf(before, after)) {
    compare(before.slice(from, anchor[0]), after.slice(to, anchor[1]));
    add("same", 1);
    [from, to] = [anchor[0] + 1, anchor[1] + 1];
  }
  compare(before.slice(from), after.slice(to));
  return runs;
}
