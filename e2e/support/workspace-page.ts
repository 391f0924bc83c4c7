import type { Locator, Page } from "@playwright/test";
import { createProject, expect } from "./fixtures";

/** The workspace as a person sees it. Each method ends only when its result shows. */
export class WorkspacePage {
  readonly diagram: Locator;
  readonly editor: Locator;
  readonly saveState: Locator;

  constructor(readonly page: Page) {
    this.diagram = page.getByRole("application", { name: "Diagram" });
    this.editor = page.getByRole("region", { name: "Text", exact: true }).locator(".monaco-editor").first();
    this.saveState = page.getByRole("status", { name: "Save state" });
  }

  static async create(page: Page, dbml: string): Promise<WorkspacePage> {
    const { url } = await createProject(page, dbml);
    return WorkspacePage.open(page, url);
  }

  static async open(page: Page, url: string): Promise<WorkspacePage> {
    await page.goto(url);
    const workspace = new WorkspacePage(page);
    await workspace.opened();
    return workspace;
  }

  async opened() {
    await this.drawn();
    if (this.page.viewportSize()!.width > 900)
      await expect(this.editor.locator(".view-line").first()).toBeAttached();
    await this.saved();
  }

  get id(): string {
    return new URL(this.page.url()).pathname.split("/")[2]!;
  }

  /** The text is analysed, every table has its place, and every line its way. */
  drawn = () => expect(this.diagram).toHaveAttribute("aria-busy", "false");
  saved = () => expect(this.saveState).toHaveText(/^(Saved|View only)$/);

  table = (key: string) => this.diagram.getByRole("group", { name: `Table ${key}`, exact: true });
  header = (key: string) => this.table(key).locator(".card-header");
  column = (table: string, name: string) => this.table(table).locator(`[data-column="${name}"]`);

  expectTables(keys: string[]) {
    const cards = this.diagram.getByRole("group", { name: /^Table / });
    const shown = () =>
      cards.evaluateAll((all) => all.map((card) => card.ariaLabel!.slice("Table ".length)).sort());
    return expect.poll(shown).toEqual(keys.toSorted());
  }

  /** The main file as the server has it. Use it with `expect.poll`, or through `expectSource`. */
  source = async () =>
    (await this.page.request.get(`/api/v1/projects/${this.id}/source`, { maxRetries: 2 })).text();

  expectSource(expected: string | RegExp) {
    const source = expect.poll(this.source);
    return typeof expected === "string" ? source.toBe(expected) : source.toMatch(expected);
  }

  /** A table's place in the diagram's own coordinates, whatever the pan and zoom. */
  place = (key: string) => this.table(key).evaluate((card: HTMLElement) => card.style.transform);

  async centre(part: Locator) {
    await expect(part).toBeVisible();
    const box = (await part.boundingBox())!;
    return { x: box.x + box.width / 2, y: box.y + box.height / 2 };
  }

  /** Cards let the pointer through to the canvas, which knows what is where, so they are clicked by place. */
  async click(part: Locator, options?: { button?: "right"; clickCount?: number }) {
    await this.drawn();
    const { x, y } = await this.centre(part);
    await this.page.mouse.click(x, y, options);
  }

  async drag(part: Locator, to: Locator | { x: number; y: number }) {
    await this.drawn();
    const start = await this.centre(part);
    const end = "x" in to ? { x: start.x + to.x, y: start.y + to.y } : await this.centre(to);
    await this.page.mouse.move(start.x, start.y);
    await this.page.mouse.down();
    await this.page.mouse.move(end.x, end.y, { steps: 4 });
    await this.page.mouse.up();
  }

  undo = () => this.diagram.press("ControlOrMeta+z");

  /** Takes the palette's best match. */
  async viaPalette(typed: string) {
    await this.page.keyboard.press("ControlOrMeta+k");
    await this.page.getByRole("combobox", { name: "Search" }).fill(typed);
    await expect(this.page.getByRole("option", { selected: true })).toContainText(typed);
    await this.page.keyboard.press("Enter");
    await expect(this.page.getByRole("dialog")).toBeHidden();
  }

  /** Gives the editor the keyboard, with the cursor on what is selected. */
  async goToText() {
    await this.diagram.press("ControlOrMeta+e");
    await expect(this.editor.locator("textarea.inputarea")).toBeFocused();
  }

  /** Gives the editor the keyboard, with the cursor at the end of a line counted from 1, or of the file. */
  async goToLine(line: number | "end") {
    const { keyboard } = this.page;
    await this.editor.locator("textarea.inputarea").focus();
    await keyboard.press(line === "end" ? "ControlOrMeta+End" : "ControlOrMeta+Home");
    if (line === "end") return;
    for (let at = 1; at < line; at++) await keyboard.press("ArrowDown");
    await keyboard.press("End");
  }
}
