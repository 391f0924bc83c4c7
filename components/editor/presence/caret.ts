import "./caret.css";
import { colorOf } from "@/components/ui/avatar";
import { COLORS } from "@/components/ui/colors";
import type { Person } from "@/lib/project/people";
import * as monaco from "../monaco";

const NAME_SHOWN_MS = 2000;

const selectionClass = (color: string) => `others-selection-${color.slice(1)}`;

/** A decoration takes a class and no style, so each colour has a rule. */
export const SELECTION_RULES = COLORS.map(
  ({ value }) => `.${selectionClass(value)} { background: ${value}40 }`,
).join("\n");

let caretCount = 0;

/** Someone else's caret and selection. It floats over the text, and the pointer goes through it. */
export class Caret implements monaco.editor.IContentWidget {
  private readonly id = `crowfoot.caret.${++caretCount}`;
  private readonly element = document.createElement("div");
  private readonly label = this.element.appendChild(document.createElement("span"));
  /** Monaco moves this along with each edit, for much less than it costs to find a relative position again. */
  private readonly range: monaco.editor.IEditorDecorationsCollection;
  private position: monaco.Position | null = null;
  private isBackward = false;
  private fading?: ReturnType<typeof setTimeout>;

  constructor(private readonly editor: monaco.editor.IStandaloneCodeEditor) {
    this.element.className = "others-caret";
    this.element.ariaHidden = "true";
    this.range = editor.createDecorationsCollection();
    editor.addContentWidget(this);
  }

  getId = () => this.id;
  getDomNode = () => this.element;
  getPosition = () => ({
    position: this.position,
    preference: [monaco.editor.ContentWidgetPositionPreference.EXACT],
  });

  place(person: Person, anchor: monaco.Position, head: monaco.Position): void {
    const color = colorOf(person);
    if (this.label.textContent !== person.name) this.label.textContent = person.name;
    this.element.style.setProperty("--person", color);
    this.isBackward = head.isBefore(anchor);
    const range = this.isBackward
      ? monaco.Range.fromPositions(head, anchor)
      : monaco.Range.fromPositions(anchor, head);
    if (!range.equalsRange(this.range.getRange(0))) {
      // As with a relative position, each end stays before the character that it is before.
      const stickiness = monaco.editor.TrackedRangeStickiness.GrowsOnlyWhenTypingAfter;
      const className = range.isEmpty() ? null : `others-selection ${selectionClass(color)}`;
      this.range.set([{ range, options: { stickiness, className } }]);
    }
    this.keepUp();
  }

  /** Moves the caret to where edits have taken it. */
  keepUp(): void {
    const range = this.range.getRange(0);
    const position = range && (this.isBackward ? range.getStartPosition() : range.getEndPosition());
    if (monaco.Position.equals(position, this.position)) return;
    this.position = position;
    this.element.toggleAttribute("data-first-line", position?.lineNumber === 1);
    this.editor.layoutContentWidget(this);
  }

  /** Shows the name for a moment. */
  announce(): void {
    this.element.toggleAttribute("data-named", true);
    clearTimeout(this.fading);
    this.fading = setTimeout(() => this.element.removeAttribute("data-named"), NAME_SHOWN_MS);
  }

  /** Shows the name for as long as the pointer is beside the caret, or on the selection. */
  hover(pointer: monaco.Position | null): void {
    const { position } = this;
    const isBeside =
      pointer?.lineNumber === position?.lineNumber &&
      !!pointer &&
      Math.abs(pointer.column - position!.column) <= 1;
    const isOver = isBeside || (!!pointer && !!this.range.getRange(0)?.containsPosition(pointer));
    this.element.toggleAttribute("data-hover", isOver);
  }

  remove(): void {
    clearTimeout(this.fading);
    this.range.clear();
    this.editor.removeContentWidget(this);
  }
}
