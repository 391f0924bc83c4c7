export type Random = () => number;

/** The same numbers in [0, 1) on every run, so that one schema always gets one layout. */
export function seededRandom(seed = 1): Random {
  let state = Math.imul(seed, 0x9e3779b9) | 1;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 8) / 0x1000000;
  };
}

export const randomBelow = (random: Random, count: number) => Math.floor(random() * count);

interface Schedule {
  readonly steps: number;
  readonly hot: number;
  readonly cold: number;
}

/** Simulated annealing. Each step tries one change, and keeps it if it costs no more than `tolerance`. */
export function anneal(
  { steps, hot, cold }: Schedule,
  random: Random,
  step: (tolerance: number) => void,
): void {
  const cooling = (cold / hot) ** (1 / steps);
  for (let left = steps, temperature = hot; left > 0; left--, temperature *= cooling)
    step(-temperature * Math.log(1 - random()));
}
