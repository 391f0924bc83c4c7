import type * as Y from "yjs";
import { nodeBoxes } from "@/lib/diagram/geometry";
import { buildScene } from "@/lib/diagram/scene";
import {
  noteNodeId,
  tableNodeId,
  type Box,
  type Point,
  type Positions,
  type Scene,
  type SceneOptions,
} from "@/lib/diagram/scene-types";
import { WHOLE_DIAGRAM } from "@/lib/project/document";
import type { Schema } from "@/lib/schema/model";
import { nameKey } from "@/lib/schema/names";
import { neighbours } from "@/lib/schema/reference-graph";
import type { Analysis } from "../analysis/analysis";
import type { History } from "../history";
import type { Remote } from "../remote";
import { isEditable, type WorkspaceState, type WorkspaceStore } from "../state";
import { keepIdentity } from "./map-changes";
import { RenameDetector, viewId, type Rename } from "./renames";
import { Routing } from "./routing";
import type { RoutingSession } from "./routing-session";
import { samePoint, StoredPositions } from "./stored-positions";

const SCENE_INPUTS = [
  "ready",
  "schema",
  "view",
  "detail",
  "collapsed",
  "unfolded",
  "focus",
  "isBehind",
] as const;

const sameBox = (a: Box, b: Box) => samePoint(a, b) && a.width === b.width && a.height === b.height;

interface Parts {
  readonly doc: Y.Doc;
  readonly store: WorkspaceStore;
  readonly history: History;
  readonly analysis: Analysis;
  readonly routing: Remote<RoutingSession>;
  /** Called when there is a new picture to look at: another view, a focus, or a first layout. */
  readonly onNewPicture: () => void;
}

/** Decides what the canvas shows and where: it publishes `scene`, `positions`, `boxes` and `lines`. */
export class Arrangement {
  readonly stored: StoredPositions;
  private readonly routing: Routing;
  private readonly renames = new RenameDetector();
  /** Where nodes were last shown or have just been placed. A viewer's and a focus's positions are only here. */
  private shown = new Map<string, Point>();
  /** The schema as the server or the stored copy last gave it, before any edit made while behind. */
  private shared?: Schema;
  private isNewPicture = true;
  private isPlacing = false;
  private isDue = false;

  constructor(private readonly parts: Parts) {
    this.stored = new StoredPositions(parts.doc, () => this.refreshSoon());
    this.routing = new Routing(parts.routing, () => this.refreshSoon());
    parts.store.subscribe((state, before) => {
      if (state.view !== before.view || state.focus !== before.focus) {
        this.shown = new Map();
        this.isNewPicture = true;
      }
      if (!state.isBehind || !before.ready) this.shared = state.schema;
      if (state.schema !== before.schema) this.follow(this.renames.detect(before.schema, state.schema));
      if (SCENE_INPUTS.some((input) => state[input] !== before[input])) this.refreshSoon();
    });
  }

  /** Moves nodes, as one undo step. */
  move(positions: Positions): void {
    this.parts.history.step(() => this.put(positions));
    this.refresh();
  }

  /** Gives nodes their places. Call it inside a history step. */
  put(positions: Positions): void {
    const state = this.parts.store.getState();
    if (!state.focus && isEditable(state)) this.stored.write(state.view, positions);
    else for (const [id, position] of positions) this.shown.set(id, position);
  }

  /** Lays out all that is shown, as one undo step. */
  async layOut(): Promise<void> {
    const { store, analysis } = this.parts;
    const shown = this.shown;
    store.setState({ arranging: true });
    const positions = await analysis.query("layout", this.layoutOptions());
    if (shown !== this.shown) return this.refresh();
    this.isNewPicture = true;
    this.move(positions);
  }

  /** A layout leaves room for every column and every member of a group, whatever is hidden just now. */
  private layoutOptions(): SceneOptions {
    const { schema, view, unfolded, focus } = this.parts.store.getState();
    if (!focus) return { unfolded, ...(view !== WHOLE_DIAGRAM && { view }) };
    return {
      unfolded,
      only: new Set([...focus.tables, ...neighbours(schema, focus.tables, focus.depth)].map(tableNodeId)),
    };
  }

  private follow(renames: readonly Rename[]) {
    const { store, analysis } = this.parts;
    for (const { from, to } of renames) {
      const state = store.getState();
      const prefix = viewId("");
      if (from.startsWith(prefix)) {
        const [oldView, view] = [from.slice(prefix.length), to.slice(prefix.length)];
        if (isEditable(state)) this.stored.write(view, this.stored.of(oldView));
        if (state.view === oldView) store.setState({ view });
        continue;
      }
      if (this.shown.has(from)) this.shown.set(to, this.shown.get(from)!);
      if (isEditable(state)) this.stored.carry(from, to);
      if (state.focus?.tables.some((key) => tableNodeId(key) === from)) {
        const tables = state.focus.tables.map((key) =>
          tableNodeId(key) === from ? to.slice(tableNodeId("").length) : key,
        );
        const shown = this.shown;
        store.setState({ focus: { ...state.focus, tables } });
        [this.shown, this.isNewPicture] = [shown, false];
      }
    }
    if (analysis.isCurrent) this.stored.schemaCaughtUp();
  }

  /** Later in the same task, so that a transaction's text and positions are seen together. */
  private refreshSoon() {
    if (this.isDue) return;
    this.isDue = true;
    queueMicrotask(() => this.isDue && this.refresh());
  }

  /** Publishes what is due now, for a caller that goes on to read it. */
  refresh(): void {
    this.isDue = false;
    const { store, analysis, onNewPicture } = this.parts;
    const state = store.getState();
    if (!state.ready) return;
    if (viewIsGone(state)) return store.setState({ view: WHOLE_DIAGRAM });

    const { detail, collapsed } = state;
    const scene = buildScene(state.schema, { ...this.layoutOptions(), detail, collapsed }, state.scene);
    const { positions, unstored, isComplete } = this.positionsIn(scene, state);
    const boxes = keepIdentity(state.boxes, nodeBoxes(scene, positions), sameBox);
    const lines = this.routing.linesFor(scene.edges, boxes);
    store.setState({ scene, positions, boxes, lines, arranging: !isComplete, routing: this.routing.isBusy });

    // While the text is ahead, a node without a stored place may be one whose creation has just been undone.
    if (unstored.size && analysis.isCurrent && !state.focus && isEditable(state))
      this.stored.write(state.view, state.isBehind ? this.madeHere(unstored) : unstored);
    if (!isComplete) void this.place(positions);
    else if (this.isNewPicture) {
      this.isNewPicture = false;
      onNewPicture();
    }
  }

  /** Someone may have placed the other nodes since, and a position written here could win over theirs. */
  private madeHere(positions: Positions): Positions {
    const own = new Map(positions);
    for (const table of this.shared?.tables ?? []) own.delete(tableNodeId(nameKey(table)));
    for (const { name } of this.shared?.stickyNotes ?? []) own.delete(noteNodeId(name));
    return own;
  }

  private positionsIn(scene: Scene, state: WorkspaceState) {
    const stored = state.focus ? undefined : this.stored.of(state.view);
    const positions = new Map<string, Point>();
    const unstored = new Map<string, Point>();
    let isComplete = true;
    for (const node of scene.nodes.values()) {
      for (const id of node.kind === "group" ? node.members : [node.id]) {
        const position = stored?.get(id) ?? this.shown.get(id);
        if (!position) {
          isComplete = false;
          continue;
        }
        positions.set(id, position);
        this.shown.set(id, position);
        if (!stored?.has(id)) unstored.set(id, position);
      }
    }
    return { positions: keepIdentity(state.positions, positions, samePoint), unstored, isComplete };
  }

  private async place(known: Positions) {
    if (this.isPlacing) return;
    const { analysis } = this.parts;
    const shown = this.shown;
    this.isPlacing = true;
    const placed = await analysis.query("place", this.layoutOptions(), known);
    // The worker's schema may be ahead of the page's, and until they agree some nodes cannot be placed.
    await analysis.caughtUp();
    this.isPlacing = false;
    for (const [id, position] of placed) if (!shown.has(id)) shown.set(id, position);
    if (!known.size) this.isNewPicture = true;
    this.refresh();
  }
}

function viewIsGone({ view, schema, diagnostics }: WorkspaceState): boolean {
  if (view === WHOLE_DIAGRAM || schema.diagramViews.some(({ name }) => name === view)) return false;
  return !diagnostics.some(({ severity }) => severity === "error") || !schema.diagramViews.length;
}
