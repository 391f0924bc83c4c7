import { Awareness } from "y-protocols/awareness";
import * as Y from "yjs";
import type { EditPlan, SchemaEdit } from "@/lib/dbml/edit/schema-edit";
import type { SourceFile } from "@/lib/formats/format";
import type { ProjectSummary } from "@/lib/project/api-types";
import type { ElementId } from "@/lib/schema/elements";
import { Analysis } from "./analysis/analysis";
import type { AnalysisSession } from "./analysis/session";
import { Arrangement } from "./arrangement/arrangement";
import type { RoutingSession } from "./arrangement/routing-session";
import type { Camera } from "./camera";
import { applyPlan, planSchemaEdits, type EditOptions, type Plan } from "./editing";
import { History } from "./history";
import { News } from "./news";
import type { Remote } from "./remote";
import { boxOf } from "./selection";
import { createWorkspaceStore, whenState, type WorkspaceState, type WorkspaceStore } from "./state";
import type { WorkspaceParts } from "./workspace-parts";

export interface Workers {
  readonly analysis: Remote<AnalysisSession>;
  readonly routing: Remote<RoutingSession>;
}

/** One open project: its document, and all that the page works out from it. */
export class Workspace implements WorkspaceParts {
  readonly doc = new Y.Doc();
  /** Who else is here, and where. The server puts each one's `person` and `role` in their state. */
  readonly awareness = new Awareness(this.doc);
  readonly news = new News();
  readonly store: WorkspaceStore;
  readonly history: History;
  readonly analysis: Analysis;
  readonly arrangement: Arrangement;
  /** Set by the canvas while it is mounted. */
  camera?: Camera;
  private lastEdit: Promise<unknown> = Promise.resolve();

  constructor(project: ProjectSummary, workers: Workers) {
    const { doc } = this;
    const store = (this.store = createWorkspaceStore(project));
    const history = (this.history = new History(doc, store));
    const analysis = (this.analysis = new Analysis(doc, store, workers.analysis));
    const onNewPicture = () => this.camera?.fit();
    this.arrangement = new Arrangement({
      doc,
      store,
      history,
      analysis,
      routing: workers.routing,
      onNewPicture,
    });
  }

  get state(): WorkspaceState {
    return this.store.getState();
  }

  set(changes: Partial<WorkspaceState>): void {
    this.store.setState(changes);
  }

  /** The files' texts as they are now, saved or not. */
  sources(): SourceFile[] {
    return this.state.files.map(({ name, text }) => ({ name, text: text.toString() }));
  }

  /**
   * Changes the schema as one undo step, and resolves when the state shows it. Edits are made in the order
   * asked. One that is refused rejects with an `InputError`, and changes nothing.
   */
  edit(edits: SchemaEdit | readonly SchemaEdit[], options: EditOptions = {}): Promise<EditPlan> {
    return this.apply(() => planSchemaEdits(this, [edits].flat()), options);
  }

  /** The same for any plan that the analysis makes, such as the formatter's. */
  apply(makePlan: () => Promise<Plan>, options?: EditOptions): Promise<EditPlan> {
    return this.inTurn(() => applyPlan(this, makePlan, options));
  }

  /** Runs `work` after the edits already asked for, so that an undo right after an edit undoes that edit. */
  inTurn<Result>(work: () => Result | Promise<Result>): Promise<Result> {
    const result = this.lastEdit.then(work);
    this.lastEdit = result.catch(() => undefined);
    return result;
  }

  /** Resolves when the present text is analysed and all that is shown has a place. */
  async settled(): Promise<void> {
    await whenState(this.store, ({ ready }) => ready);
    await this.analysis.caughtUp();
    this.arrangement.refresh();
    await whenState(this.store, ({ arranging }) => !arranging);
  }

  select(selection: readonly ElementId[]): void {
    this.set({ selection });
  }

  /** Selects an element and, if the canvas shows it, brings it into view. */
  async reveal(element: ElementId): Promise<void> {
    this.select([element]);
    await this.settled();
    const box = boxOf(this.state, element);
    if (box) this.camera?.reveal(box);
  }

  /** Puts the editor's cursor on an element's declaration. With `focus`, it also opens the editor. */
  async showInText(element: ElementId, { focus }: { focus: boolean }): Promise<void> {
    const range = await this.analysis.query("locate", element);
    if (range || focus) this.set({ textRequest: { range, focus }, ...(focus && { editorShown: true }) });
  }
}
