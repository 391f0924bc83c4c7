/** Prints measurements. A target is a ratio of two figures from one run, so it holds on any machine. */

export function percentile(samples: readonly number[], share: number): number {
  return samples.toSorted((a, b) => a - b)[Math.min(samples.length - 1, Math.floor(samples.length * share))]!;
}

export const median = (samples: readonly number[]) => percentile(samples, 0.5);

const rounded = (value: number) => value.toLocaleString("en", { maximumSignificantDigits: 3 });

export function reportFigure(label: string, value: number, unit: string): void {
  console.log(`  ${label.padEnd(58)} ${rounded(value).padStart(8)} ${unit}`);
}

/** A missed target makes the run exit with 1, after the other parts have had their turn. */
export function reportRatio(
  label: string,
  ratio: number,
  target: { atLeast: number } | { atMost: number },
): void {
  const met = "atLeast" in target ? ratio >= target.atLeast : ratio <= target.atMost;
  const wanted = "atLeast" in target ? `at least ${target.atLeast}` : `at most ${target.atMost}`;
  reportFigure(label, ratio, `x   ${met ? "meets" : "MISSES"} the target of ${wanted}`);
  if (!met) process.exitCode = 1;
}
