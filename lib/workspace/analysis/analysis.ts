import * as Y from "yjs";
import { fileNames, fileTexts, listFiles, MAIN_FILE } from "@/lib/project/document";
import type { Remote } from "../remote";
import type { WorkspaceStore } from "../state";
import { editsOfDelta } from "../text-changes";
import type { QueryArguments, QueryName, QueryResult } from "./queries";
import { applySchemaDelta } from "./schema-delta";
import type { AnalysisSession, TextChange } from "./session";

/** The page's side of the analysis. It sends the worker each change of text, and publishes the schema. */
export class Analysis {
  /** Goes up with every change of text. An answer holds only while this is what it was at the question. */
  version = 0;
  private published = 0;
  private unsent: TextChange[] = [];
  private running?: Promise<void>;

  constructor(
    private readonly doc: Y.Doc,
    private readonly store: WorkspaceStore,
    private readonly session: Remote<AnalysisSession>,
  ) {}

  /** Call it once, when the document has arrived. */
  start(): void {
    fileTexts(this.doc).observeDeep((events, transaction) => {
      if (this.changesFileList(transaction)) return;
      for (const event of events) {
        const file = this.store.getState().files.find(({ text }) => text === event.target);
        if (file) this.record({ file: file.name, edits: editsOfDelta(event.delta) });
      }
    });
    this.doc.on("afterTransaction", (transaction) => this.changesFileList(transaction) && this.sendFiles());
    this.sendFiles();
  }

  /** Whether the published schema is that of the present text. */
  get isCurrent(): boolean {
    return this.version > 0 && this.published === this.version;
  }

  /** Resolves when the schema has caught up with the text as it is now. */
  async caughtUp(): Promise<void> {
    const wanted = this.version;
    while (this.running && this.published < wanted) await this.running;
  }

  query<Name extends QueryName>(name: Name, ...args: QueryArguments<Name>): Promise<QueryResult<Name>> {
    return this.session.query(this.unsent.splice(0), name, args) as Promise<QueryResult<Name>>;
  }

  private changesFileList({ changed }: Y.Transaction): boolean {
    const lists: unknown[] = [fileTexts(this.doc), fileNames(this.doc)];
    return [...changed.keys()].some((type) => lists.includes(type));
  }

  private sendFiles() {
    const files = listFiles(this.doc);
    this.unsent = [];
    this.record({ files: files.map(({ name, text }) => ({ name, text: text.toString() })) });
    const { activeFile } = this.store.getState();
    this.store.setState({
      files,
      activeFile: files.some(({ id }) => id === activeFile) ? activeFile : MAIN_FILE,
    });
  }

  private record(change: TextChange) {
    this.version++;
    this.unsent.push(change);
    this.running ??= this.analyze();
  }

  /** One analysis runs at a time, and takes all that was typed during the last: there is no timer to wait for. */
  private async analyze() {
    const version = this.version;
    try {
      const { delta, diagnostics } = await this.session.analyze(this.unsent.splice(0));
      const before = this.store.getState();
      this.published = version;
      this.store.setState({
        ready: true,
        failure: undefined,
        schema: applySchemaDelta(before.schema, delta),
        diagnostics: diagnostics.length || before.diagnostics.length ? diagnostics : before.diagnostics,
      });
    } catch (error) {
      // The editor stays usable, since changing the text is the way out of a schema that is past a limit.
      this.store.setState({ ready: true, failure: (error as Error).message });
    }
    this.running = this.version > version ? this.analyze() : undefined;
  }
}
