import { expect } from "vitest";
import type { App } from "../app-server";
import { Editor } from "./editor";
import { Visitor } from "./visitor";

/** Kills the server the moment that it has said "saved", and checks what a new one has. */
export async function survivesKill(app: App): Promise<void> {
  const owner = new Visitor(app.url);
  const [typedIn, put, leftOpen] = [
    await owner.createProject(""),
    await owner.createProject(),
    await owner.createProject(""),
  ];
  const { guest } = await owner.invite(typedIn, "editor");
  const [closing, staying] = [await Editor.open(guest, typedIn), await Editor.open(owner, leftOpen)];
  const lines = Array.from({ length: 200 }, (_, line) => `// line ${line}\n`);
  for (const line of lines) closing.type(line);
  await Promise.all([closing.saved(), owner.call("PUT", `projects/${put}/source`, { body: "// put" })]);
  staying.type("// during");
  await app.kill();
  // With this tab gone, only the database can have what it typed.
  closing.close();
  staying.type(" and after");

  await app.restart();
  expect(await guest.source(typedIn)).toBe(lines.join(""));
  expect(await owner.source(put)).toBe("// put");
  await expect.poll(() => owner.source(leftOpen)).toBe("// during and after");
  expect(staying.denied).toBe(false);
}
