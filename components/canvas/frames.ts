/** One animation frame for what moves and what is painted, in that order, so that lines never trail their cards. */

/** Answers whether it has further to go. */
type Step = (now: number) => boolean;

const steps = new Set<Step>();
const paints = new Set<() => void>();
let frame = 0;

const request = () => void (frame ||= requestAnimationFrame(run));

function run() {
  const now = performance.now();
  try {
    for (const step of [...steps]) if (steps.delete(step) && step(now)) steps.add(step);
    for (const paint of [...paints]) if (paints.delete(paint)) paint();
  } finally {
    frame = 0;
    if (steps.size || paints.size) request();
  }
}

/** Runs `step` once a frame, until it has arrived. */
export function animate(step: Step): void {
  steps.add(step);
  request();
}

export function paintSoon(paint: () => void): void {
  paints.add(paint);
  request();
}

export function cancelFrameWork(work: Step | (() => void)): void {
  steps.delete(work as Step);
  paints.delete(work as () => void);
}
