import * as Y from "yjs";
import { fileNames, fileTexts, positionMap } from "@/lib/project/document";
import type { WorkspaceStore } from "./state";

const STEP = Symbol("step");
/** The origin of the editor's transactions. Keystrokes in quick succession undo together. */
export const TYPING = Symbol("typing");

/** One undo history for text and canvas. It holds this tab's changes only, so it leaves other people's alone. */
export class History {
  readonly undoManager: Y.UndoManager;

  constructor(
    private readonly doc: Y.Doc,
    store: WorkspaceStore,
  ) {
    this.undoManager = new Y.UndoManager([fileTexts(doc), fileNames(doc), positionMap(doc)], {
      trackedOrigins: new Set([STEP, TYPING]),
    });
    const report = () => {
      const [canUndo, canRedo] = [this.undoManager.canUndo(), this.undoManager.canRedo()];
      const state = store.getState();
      if (canUndo !== state.canUndo || canRedo !== state.canRedo) store.setState({ canUndo, canRedo });
    };
    for (const event of ["stack-item-added", "stack-item-popped", "stack-cleared"] as const) {
      this.undoManager.on(event, report);
    }
  }

  /** Makes a change to the document that undoes as a whole, and alone. Tells whether anything changed. */
  step(change: () => void): boolean {
    const steps = this.undoManager.undoStack.length;
    this.undoManager.stopCapturing();
    this.doc.transact(change, STEP);
    this.undoManager.stopCapturing();
    return this.undoManager.undoStack.length > steps;
  }

  /** Resolves at the next step, undo or redo, each of which adds to one of the stacks. */
  nextChange(): Promise<unknown> {
    return new Promise((resolve) => this.undoManager.once("stack-item-added", resolve));
  }

  undo(): void {
    this.undoManager.undo();
  }

  redo(): void {
    this.undoManager.redo();
  }
}
