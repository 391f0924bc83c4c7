import type * as Y from "yjs";
import type { Point, Positions } from "@/lib/diagram/scene-types";
import { isPosition, parsePositionKey, positionKey, positionMap } from "@/lib/project/document";

export const samePoint = (a: Point | undefined, b: Point | undefined) => a?.x === b?.x && a?.y === b?.y;

/** The document's positions, by view. */
export class StoredPositions {
  private readonly map: Y.Map<Point>;
  private readonly views = new Map<string, Map<string, Point>>();
  /** Keys that only carry a position through a half-typed name, and go with the next letter. */
  private readonly passing = new Set<string>();
  /** Keys written since the schema last caught up. They came with their text, and so are meant. */
  private readonly fresh = new Set<string>();

  constructor(
    private readonly doc: Y.Doc,
    onChange: () => void,
  ) {
    this.map = positionMap(doc);
    for (const key of this.map.keys()) this.read(key);
    this.map.observe(({ keysChanged, transaction }) => {
      for (const key of keysChanged) {
        this.read(key);
        if (transaction.origin === this) continue;
        this.passing.delete(key);
        this.fresh.add(key);
      }
      onChange();
    });
  }

  of(view: string): Positions {
    return this.views.get(view) ?? new Map();
  }

  /** Inside a history step this is part of it. Outside one it is upkeep, which undo passes over. */
  write(view: string, positions: Positions): void {
    this.doc.transact(() => {
      for (const [id, { x, y }] of positions) {
        const [key, position] = [positionKey(view, id), { x: Math.round(x), y: Math.round(y) }];
        if (!samePoint(this.map.get(key), position)) this.map.set(key, position);
      }
    }, this);
  }

  /** Gives `to` the place of `from` in every view. `from` keeps it too, for when the rename is undone. */
  carry(from: string, to: string): void {
    this.doc.transact(() => {
      for (const [view, positions] of this.views) {
        const [position, oldKey, newKey] = [
          positions.get(from),
          positionKey(view, from),
          positionKey(view, to),
        ];
        if (!position || this.fresh.has(newKey)) continue;
        if (!this.map.has(newKey)) this.passing.add(newKey);
        this.write(view, new Map([[to, position]]));
        if (this.passing.delete(oldKey)) this.map.delete(oldKey);
      }
    }, this);
  }

  /** The same for a rename that is known for certain. Call it inside the rename's history step. */
  copy(from: string, to: string): void {
    for (const [view, positions] of this.views) {
      if (positions.has(from)) this.write(view, new Map([[to, positions.get(from)!]]));
    }
  }

  schemaCaughtUp(): void {
    this.fresh.clear();
  }

  private read(key: string) {
    const [view, id] = parsePositionKey(key) ?? [];
    if (view === undefined || id === undefined) return;
    if (!this.views.has(view)) this.views.set(view, new Map());
    const position = this.map.get(key);
    if (isPosition(position)) this.views.get(view)!.set(id, position);
    else this.views.get(view)!.delete(id);
  }
}
