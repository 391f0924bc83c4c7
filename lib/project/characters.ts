import * as Y from "yjs";
import { listFiles } from "./document";
import { type CharacterId, convertPins, type Pin, type Place } from "./pins";

/** Characters that stand side by side, and that one client wrote one after the other. */
interface Run extends Place {
  readonly client: number;
  readonly clock: number;
  readonly length: number;
}

/** Finds the run that holds `wanted`, among runs in the order of `field`. */
function runWith(runs: readonly Run[] = [], field: "offset" | "clock", wanted: number): Run | undefined {
  let [low, high] = [0, runs.length - 1];
  while (low <= high) {
    const middle = (low + high) >> 1;
    const run = runs[middle]!;
    if (wanted < run[field]) high = middle - 1;
    else if (wanted >= run[field] + run.length) low = middle + 1;
    else return run;
  }
  return undefined;
}

/**
 * Which character stood where when this was made, so that an answer about the text as it was can still be read after
 * more typing. Yjs's relative positions would walk the text once each, and slide to a neighbour on a deletion.
 */
export class Characters {
  private readonly byFile = new Map<string, Run[]>();
  private readonly byClient = new Map<number, Run[]>();

  constructor(doc: Y.Doc) {
    for (const { name: file, text } of listFiles(doc)) {
      const runs: Run[] = [];
      let offset = 0;
      for (const { id, length, deleted, countable } of Y.getTypeChildren(text)) {
        if (deleted || !countable) continue;
        const run = { file, offset, client: id.client, clock: id.clock, length };
        offset += length;
        runs.push(run);
        if (!this.byClient.has(id.client)) this.byClient.set(id.client, []);
        this.byClient.get(id.client)!.push(run);
      }
      this.byFile.set(file, runs);
    }
    for (const runs of this.byClient.values()) runs.sort((a, b) => a.clock - b.clock);
  }

  /** Without the marks whose characters are gone. */
  place(pins: readonly Pin[]): Pin<Place>[] {
    return convertPins(pins, ([client, clock]) => {
      const run = runWith(this.byClient.get(client), "clock", clock);
      return run && { file: run.file, offset: run.offset + clock - run.clock };
    });
  }

  identify(pins: readonly Pin<Place>[]): Pin[] {
    return convertPins(pins, ({ file, offset }): CharacterId | undefined => {
      const run = runWith(this.byFile.get(file), "offset", offset);
      return run && [run.client, run.clock + offset - run.offset];
    });
  }
}
