import { expect } from "vitest";
import type { App } from "../app-server";
import { seeded } from "../random";
import { Editor } from "./editor";
import { Visitor } from "./visitor";

/** Each costs a start of the server. */
const KILLS = process.env.CROWFOOT_QUICK ? 3 : 20;

/** Types numbered lines, and asks after each whether it is saved. */
class Typist {
  readonly lines: string[] = [];

  constructor(readonly tab: Editor) {}

  type(): void {
    const line = `// line ${this.tab.confirm()}\n`;
    this.lines.push(line);
    this.tab.type(line);
  }

  /** A question covers the lines before its own. */
  get savedLines(): string[] {
    const answered = this.tab.messages.flatMap((message) => (message.type === "saved" ? message.id : []));
    return this.lines.slice(0, Math.max(1, ...answered) - 1);
  }
}

/** Kills the server while people type, the moment that it has said "saved", and checks what each new one has. */
export async function survivesKills(app: App): Promise<void> {
  const random = seeded(KILLS);
  const owner = new Visitor(app.url);
  const [leftId, keptId, putId] = [
    await owner.createProject(""),
    await owner.createProject(""),
    await owner.createProject(""),
  ];
  const leaving = new Typist(await Editor.open(owner, leftId));
  const staying = new Typist(await Editor.open(owner, keptId));
  let unsavedAtKills = 0;

  for (let kill = 0; kill < KILLS; kill++) {
    const put = await owner.call("PUT", `projects/${putId}/source`, { body: `// put ${kill}` });
    expect(put.status).toBe(204);
    const enough = leaving.lines.length + 1 + random(60);
    while (leaving.savedLines.length < enough) {
      leaving.type();
      staying.type();
      await new Promise((resolve) => setTimeout(resolve, random(3)));
    }
    const killed = app.kill();
    leaving.type();
    staying.type();
    await killed;
    // With this tab away, only the database can have what it typed.
    leaving.tab.disconnect();
    const saved = leaving.savedLines.join("");

    await app.restart();
    const stored = await owner.source(leftId);
    expect(stored.slice(0, saved.length)).toBe(saved);
    expect(await owner.source(putId)).toBe(`// put ${kill}`);
    if (stored !== leaving.tab.text) unsavedAtKills++;

    leaving.tab.connect(owner);
    for (const { tab, lines } of [leaving, staying]) {
      await expect.poll(() => owner.source(tab.projectId)).toBe(lines.join(""));
      await tab.synced();
      expect(tab.denied).toBe(false);
    }
  }
  expect(unsavedAtKills, "kills that came before an edit was stored").toBe(KILLS);
}
