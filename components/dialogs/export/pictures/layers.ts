export interface Job {
  readonly signal: AbortSignal;
  /** Gets how much is done, from 0 to 1. */
  readonly onProgress: (share: number) => void;
}

/** How many elements are drawn before the page gets a turn. */
const LAYER_SIZE = 600;

const sizeOf = (element: Element) => 1 + element.getElementsByTagName("*").length;

/** Copies of the element that share out its children, in order. */
function split(element: Element): Element[] {
  if (sizeOf(element) <= LAYER_SIZE) return [element];
  const parts: Element[] = [];
  let room = 0;
  for (const child of [...element.children].flatMap(split)) {
    const size = sizeOf(child);
    if (size > room) {
      parts.push(element.cloneNode(false) as Element);
      room = LAYER_SIZE;
    }
    parts.at(-1)!.append(child);
    room -= size;
  }
  return parts;
}

/** A timer would do, but a tab in the background gets only one a second. */
const nextTask = () =>
  new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = resolve;
    port2.postMessage(undefined);
  });

/**
 * Only the page's own thread can draw an SVG. This hands it over as layers, each a whole SVG to be drawn over
 * the last, and lets the page answer in between.
 */
export async function drawInLayers(
  svg: string,
  { signal, onProgress }: Job,
  draw: (layer: Element) => Promise<unknown>,
) {
  await nextTask();
  const layers = split(new DOMParser().parseFromString(svg, "image/svg+xml").documentElement);
  for (const [index, layer] of layers.entries()) {
    await nextTask();
    signal.throwIfAborted();
    onProgress(index / layers.length);
    await draw(layer);
  }
}
