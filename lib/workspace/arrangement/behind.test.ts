import { expect, test } from "vitest";
import { positionKey, positionMap, positionsOf, WHOLE_DIAGRAM } from "@/lib/project/document";
import { openWorkspace, type } from "@/test/workspace";

test("a page that is behind stores a place for its own new tables only", async () => {
  const workspace = await openWorkspace("Table old {\n  id int\n}\n// end");
  const placed = () => [...positionsOf(workspace.doc, WHOLE_DIAGRAM).keys()].sort();
  workspace.set({ isBehind: true });
  positionMap(workspace.doc).delete(positionKey(WHOLE_DIAGRAM, "table:old"));
  await type(workspace, "// end", "Table mine {\n  name text\n}");
  expect(placed()).toEqual(["table:mine"]);

  workspace.set({ isBehind: false });
  await expect.poll(placed).toEqual(["table:mine", "table:old"]);
});
