import { beforeEach, expect, test } from "vitest";
import { openWorkspace } from "@/test/workspace";
import { shifted } from "../moves";
import { OthersDrags, OwnDrag } from "./drags";
import { pictureOf } from "./following";
import { readTab } from "./others";
import { writeWhereabouts } from "./whereabouts";

const USERS = "table:users";
const ANN = { id: "ann", name: "Ann", guest: false };

let workspace, own, others, start, now;

beforeEach(async () => {
  workspace = await openWorkspace("Table users {\n  id int\n}\nTable orders {\n  id int\n}\n");
  workspace.select([{ kind: "table", key: "users" }]);
  [own, others, now] = [new OwnDrag(), new OthersDrags(), 0];
  start = workspace.state.positions.get(USERS);
  return () => workspace.doc.destroy();
});

const nodes = new Set([USERS]);
const dragBy = (x) => own.update(workspace.state, { nodes, offset: { x, y: 0 } });
const release = () => own.update(workspace.state, undefined);
function drop(x) {
  dragBy(x);
  workspace.arrangement.move(shifted(workspace.state, [[USERS, { x, y: 0 }]]));
  release();
}

/** The dragger's tab, as it would reach the others now. */
function told(role = "editor") {
  const { state } = workspace;
  const sent = writeWhereabouts({ picture: pictureOf(state), selection: state.selection, move: own.move });
  return new Map([[1, readTab(1, { ...sent, person: ANN, role }, 0)]]);
}

/** How far from its start a watcher has the table, so many milliseconds after the last look. */
function seen(tabs, later, state = workspace.state) {
  const [drag] = others.update(state, tabs, (now += later));
  return state.positions.get(USERS).x + (drag?.offset.x ?? 0) - start.x;
}

function seenAtRest(tabs, state = workspace.state) {
  seen(tabs, 0, state);
  return seen(tabs, 1000, state);
}

const dragsShown = (tabs) => others.update(workspace.state, tabs, now);

test("a table glides after someone's drag, and alone", () => {
  dragBy(100);
  const tabs = told();
  expect([seen(tabs, 0), seen(tabs, 50), seen(tabs, 50)]).toEqual([0, 50, 100]);
  expect(dragsShown(tabs)).toEqual([{ person: ANN, nodes, offset: { x: 100, y: 0 } }]);
});

test("a drop that arrives before the end of the drag makes no jump", () => {
  dragBy(100);
  const stale = told();
  seenAtRest(stale);
  drop(120);
  expect([seen(stale, 0), seen(stale, 60), seen(stale, 60)]).toEqual([100, 110, 120]);
  expect(dragsShown(stale)).toEqual([]);
});

test("a drop that arrives after the end of the drag makes no jump", () => {
  const behind = workspace.state;
  drop(120);
  expect(seenAtRest(told(), behind)).toBe(120);
  expect(seen(told(), 0)).toBe(120);
  expect(dragsShown(told())).toEqual([]);
});

test("undoing a drop does not bring its drag back", () => {
  drop(120);
  const stale = told();
  seenAtRest(stale);
  workspace.history.undo();
  workspace.arrangement.refresh();
  expect(seenAtRest(stale)).toBe(0);
  release();
  expect(own.move).toBeUndefined();
});

test.each([
  ["cancels", () => (release(), told())],
  ["puts it back", () => (drop(0), told())],
  ["disconnects", () => new Map()],
])("the table is where it was when the dragger %s", (_, end) => {
  dragBy(100);
  expect(seenAtRest(told())).toBe(100);
  const tabs = end();
  expect(seenAtRest(tabs)).toBe(0);
  expect(dragsShown(tabs)).toEqual([]);
});

test("a drag moves nothing if it is a viewer's or a commenter's, or for someone on another arrangement", () => {
  dragBy(100);
  expect(seenAtRest(told("viewer"))).toBe(0);
  expect(seenAtRest(told("commenter"))).toBe(0);
  expect(seenAtRest(told(), { ...workspace.state, view: "Sales" })).toBe(0);
  expect(seenAtRest(told(), { ...workspace.state, focus: { tables: ["users"], depth: 1 } })).toBe(0);
  expect(seenAtRest(told())).toBe(100);
});
