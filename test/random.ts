/** Whole numbers from 0 up to a bound. The same seed gives the same ones. */
export function seeded(seed: number): (below: number) => number {
  let state = Math.imul(seed, 2_654_435_761) >>> 1 || 1;
  return (below) => Math.floor(((state = (state * 48_271) % 2_147_483_647) / 2_147_483_647) * below);
}
