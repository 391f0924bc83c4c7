import type { Point } from "@/lib/diagram/scene-types";
import type { Workspace } from "@/lib/workspace/workspace";
import type { CanvasStore } from "../canvas-store";
import { hitTest, sameHit, type Hit } from "../hit-test";
import { toDiagram } from "../viewport";
import { click, doubleClick, selectForMenu } from "./clicks";
import { gestureAt, type Gesture } from "./gestures";

/** A press that moves less than this is a click. */
const DRAG_DISTANCE = 4;
/** A drag this near a side pans the canvas, faster the nearer it is. */
const PAN_ZONE = 20;

interface Press {
  readonly at: Point;
  readonly hit?: Hit;
  readonly begin?: () => Gesture;
  gesture?: Gesture;
  hasMoved?: boolean;
}

/** Reads the pointer on the canvas. What it does not claim is left to React Flow, which pans and zooms. */
export class Pointer {
  /** Where it is on the canvas, in pixels, while it is on it. */
  position?: Point;
  private press?: Press;
  private panFrame = 0;
  private readonly listening = new AbortController();

  constructor(
    private readonly element: HTMLElement,
    private readonly workspace: Workspace,
    private readonly canvas: CanvasStore,
  ) {
    const options = { capture: true, signal: this.listening.signal };
    const onDiagram =
      <Kind extends Event>(handle: (event: Kind) => void) =>
      (event: Kind) => {
        if (!(event.target as Element).closest(".nopan")) handle(event);
      };
    element.addEventListener(
      "pointerdown",
      onDiagram<PointerEvent>((event) => this.down(event)),
      options,
    );
    element.addEventListener("pointermove", (event) => this.hover(event), options);
    element.addEventListener("pointerleave", () => this.leave(), { signal: options.signal });
    element.addEventListener("touchstart", (event) => this.press?.begin && event.stopPropagation(), options);
    element.addEventListener(
      "dblclick",
      onDiagram<MouseEvent>((event) => this.doubleClick(event)),
      options,
    );
    element.addEventListener(
      "contextmenu",
      onDiagram<MouseEvent>((event) => this.openMenu(event)),
      options,
    );
    addEventListener("pointermove", (event) => this.drag(event), options);
    addEventListener("pointerup", (event) => this.up(event), options);
    addEventListener("pointercancel", () => this.release(), options);
    addEventListener("keydown", (event) => this.cancelOnEscape(event), options);
  }

  stop(): void {
    this.release();
    this.listening.abort();
  }

  private locate({ clientX, clientY }: MouseEvent): Point {
    const { left, top } = this.element.getBoundingClientRect();
    return { x: clientX - left, y: clientY - top };
  }

  private inDiagram = (at: Point) => toDiagram(this.canvas.getState().viewport, at);
  private hitAt = (at: Point) =>
    hitTest(this.workspace.state, this.inDiagram(at), this.canvas.getState().viewport.zoom);

  private down(event: PointerEvent) {
    // A second finger makes it a pinch.
    if (!event.isPrimary) return this.release();
    this.element.focus({ preventScroll: true, focusVisible: false });
    if (event.button !== 0) return;
    const { workspace, canvas } = this;
    const at = this.locate(event);
    const hit = this.hitAt(at);
    this.press = { at, hit, begin: gestureAt({ workspace, canvas, from: this.inDiagram(at) }, hit, event) };
    // This holds back the mouse events by which React Flow would start a pan.
    if (this.press.begin) event.preventDefault();
  }

  private hover(event: PointerEvent) {
    if (this.press || event.pointerType === "touch" || this.canvas.getState().menu) return;
    this.position = this.locate(event);
    const hover = (event.target as Element).closest(".nopan") ? undefined : this.hitAt(this.position);
    if (!sameHit(hover, this.canvas.getState().hover)) this.canvas.setState({ hover });
  }

  private leave() {
    if (this.press) return;
    this.position = undefined;
    if (this.canvas.getState().hover) this.canvas.setState({ hover: undefined });
  }

  private drag(event: PointerEvent) {
    const { press } = this;
    if (!press || !event.isPrimary) return;
    const at = (this.position = this.locate(event));
    if (!press.hasMoved && Math.hypot(at.x - press.at.x, at.y - press.at.y) < DRAG_DISTANCE) return;
    if (!press.hasMoved) {
      press.hasMoved = true;
      press.gesture = press.begin?.();
      this.canvas.setState({ hover: undefined });
    }
    press.gesture?.move(this.inDiagram(at));
    if (press.gesture && !this.panFrame) this.panAtSides();
  }

  private panAtSides() {
    const { position, press } = this;
    const { width, height } = this.canvas.getState().viewport;
    const speed = (at: number, length: number) =>
      Math.min(PAN_ZONE, Math.max(0, PAN_ZONE - at)) -
      Math.min(PAN_ZONE, Math.max(0, at - length + PAN_ZONE));
    const delta = position && { x: speed(position.x, width), y: speed(position.y, height) };
    this.panFrame = 0;
    if (!press?.gesture || !delta || (!delta.x && !delta.y)) return;
    this.workspace.camera?.panBy(delta);
    press.gesture.move(this.inDiagram(position));
    this.panFrame = requestAnimationFrame(() => this.panAtSides());
  }

  private up(event: PointerEvent) {
    const { press } = this;
    if (!press || !event.isPrimary) return;
    if (!press.hasMoved)
      click(this.workspace, press.hit, { extend: event.shiftKey || event.ctrlKey || event.metaKey });
    press.gesture?.end();
    this.release();
  }

  private cancelOnEscape(event: KeyboardEvent) {
    if (event.key !== "Escape" || !this.press?.gesture) return;
    event.stopPropagation();
    this.release();
  }

  private release() {
    if (this.press?.gesture) {
      this.canvas.setState({
        drag: undefined,
        marquee: undefined,
        wire: undefined,
        slot: undefined,
        hover: undefined,
      });
    }
    cancelAnimationFrame(this.panFrame);
    this.panFrame = 0;
    this.press = undefined;
  }

  private doubleClick(event: MouseEvent) {
    const at = (this.position = this.locate(event));
    if (!event.shiftKey) doubleClick(this.workspace, this.hitAt(at), this.inDiagram(at));
  }

  private openMenu(event: MouseEvent) {
    event.preventDefault();
    this.release();
    const at = this.locate(event);
    // From the keyboard the event has no button, and the menu is for what is selected.
    if (event.button !== -1) selectForMenu(this.workspace, this.hitAt(at));
    this.canvas.setState({ menu: { at }, hover: undefined });
    this.position = at;
  }
}
