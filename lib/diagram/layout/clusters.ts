import { affinitiesOf, type Vertex } from "./graph";

const SWEEPS = 4;

const degreeOf = (part: readonly Vertex[]) => part.reduce((sum, { ties }) => sum + ties.length, 0);

/** One level of the Louvain method: each part joins the neighbouring cluster that gains the most modularity. */
function mergeOnce(parts: readonly Vertex[][], largest: number): Vertex[][] {
  const affinities = affinitiesOf(parts);
  const degrees = parts.map(degreeOf);
  const total = degrees.reduce((sum, degree) => sum + degree, 0);
  const clusters = parts.map((part, index) => ({
    size: part.length,
    degree: degrees[index]!,
    members: [] as Vertex[],
  }));
  const homes = [...clusters];
  for (let sweep = 0; sweep < SWEEPS; sweep++)
    parts.forEach(({ length }, index) => {
      const degree = degrees[index]!;
      let home = homes[index]!;
      home.size -= length;
      home.degree -= degree;
      const pulls = new Map([[home, 0]]);
      for (const [other, weight] of affinities[index]!)
        pulls.set(homes[other]!, (pulls.get(homes[other]!) ?? 0) + weight);
      let bestGain = -Infinity;
      for (const [cluster, pull] of pulls) {
        const gain = pull - (cluster.degree * degree) / total;
        if (gain > bestGain && cluster.size + length <= largest) [home, bestGain] = [cluster, gain];
      }
      home.size += length;
      home.degree += degree;
      homes[index] = home;
    });
  parts.forEach((part, index) => homes[index]!.members.push(...part));
  return clusters.map(({ members }) => members).filter((members) => members.length > 0);
}

/** Small parts whose neighbours are full, such as the many children of one hub, are put together. */
function gatherLeftovers(parts: readonly Vertex[][], largest: number): Vertex[][] {
  const strongest = affinitiesOf(parts).map(
    (affinity) => [...affinity].sort((a, b) => b[1] - a[1])[0]?.[0] ?? -1,
  );
  const isSmall = (part: readonly Vertex[]) => part.length < largest / 3;
  const leftovers = [...parts.keys()].filter((index) => isSmall(parts[index]!));
  const gathered: Vertex[][] = [];
  for (const index of leftovers.sort((a, b) => strongest[a]! - strongest[b]!)) {
    const [part, last] = [parts[index]!, gathered.at(-1)];
    if (last && last.length + part.length <= largest) last.push(...part);
    else gathered.push([...part]);
  }
  return [...parts.filter((part) => !isSmall(part)), ...gathered];
}

/** Splits connected tables into clusters of at most `largest`, with few lines between them. */
export function clustersOf(component: readonly Vertex[], largest: number): Vertex[][] {
  let parts = component.map((vertex) => [vertex]);
  for (;;) {
    const merged = mergeOnce(parts, largest);
    if (merged.length === parts.length) return gatherLeftovers(parts, largest);
    parts = merged;
  }
}
