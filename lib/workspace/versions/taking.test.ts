import { afterEach, expect, test, vi } from "vitest";
import { contentOf } from "@/lib/project/content";
import { openWorkspace, textOf, type } from "@/test/workspace";
import { createFile } from "../files";
import { restoreVersion } from "./taking";

const SHOP = "Table users {\n  id int\n}\n";

/** A workspace that has moved on from a version, with a stand-in for the server that notes what it is asked. */
async function movedOn(reply = () => Response.json({}, { status: 201 })) {
  const workspace = await openWorkspace(SHOP);
  const version = { id: "abc", content: contentOf(workspace.doc) };
  await type(workspace, "users", "people");
  workspace.arrangement.move(new Map([["table:people", { x: 900, y: 900 }]]));
  createFile(workspace, "more");
  await workspace.settled();
  workspace.set({ saveState: "saved" });
  const asked = [];
  vi.stubGlobal("fetch", async (_, { body }) => {
    asked.push({ ...JSON.parse(body), text: textOf(workspace), saveState: workspace.state.saveState });
    return reply();
  });
  return { workspace, version, asked, present: contentOf(workspace.doc) };
}
afterEach(() => vi.unstubAllGlobals());

test("a restore waits for the save, takes a version first, and undoes in one step", async () => {
  const { workspace, version, asked, present } = await movedOn();
  workspace.set({ saveState: "saving" });
  const restoring = restoreVersion(workspace, version);
  await new Promise(setImmediate);
  workspace.set({ saveState: "saved" });
  expect(await restoring).toBe(true);
  await expect
    .poll(() => asked)
    .toEqual([
      { reason: "before-restore", text: present.files[0].dbml, saveState: "saved" },
      { reason: "restored", from: "abc", text: SHOP, saveState: "saved" },
    ]);
  expect(contentOf(workspace.doc)).toEqual(version.content);
  expect(await restoreVersion(workspace, version)).toBe(false);

  workspace.history.undo();
  await workspace.settled();
  expect(contentOf(workspace.doc)).toEqual(present);
});

test.each([
  ["offline", { saveState: "offline" }, /offline/],
  ["with edits that are not saved", { saveState: "failed" }, /not saved yet/],
  ["without access", { accessLost: true }, /no longer edit/],
  ["when the server refuses", {}, /Crowfoot is busy/],
])("%s, a restore says why and changes nothing", async (_, state, why) => {
  const refusal = () => Response.json({ detail: "Crowfoot is busy." }, { status: 503 });
  const { workspace, version, present } = await movedOn(refusal);
  workspace.set(state);
  await expect(restoreVersion(workspace, version)).rejects.toThrow(why);
  expect(contentOf(workspace.doc)).toEqual(present);
});
