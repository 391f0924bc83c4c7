import { expect } from "vitest";
import { contentOf } from "@/lib/project/content";
import { isInputError } from "@/lib/schema/diagnostics";
import { nameKey } from "@/lib/schema/names";
import { TYPING } from "@/lib/workspace/history";
import type { App } from "../app-server";
import { seeded } from "../random";
import { openWorkspace } from "../workspace";
import { Editor } from "./editor";
import { Visitor } from "./visitor";

const PEOPLE = 5;
const STEPS = 400;
const START = ["users", "orders", "items"].map((name) => `Table ${name} {\n  id int [pk]\n}\n`).join("\n");

/** What one person may do next, through the same workspace as the page's. */
function deeds(workspace, random, step) {
  const pick = (items) => items[random(items.length)];
  const { files, schema, boxes } = workspace.state;
  const { text } = pick(files);
  const lineStart = text.toString().lastIndexOf("\n", random(text.length)) + 1;
  const table = schema.tables.length > 0 ? nameKey(pick(schema.tables)) : "missing";
  const typing = (change) => () => workspace.doc.transact(change, TYPING);
  return [
    typing(() => text.insert(lineStart, `// step ${step} é🐦\n`)),
    typing(() => text.insert(text.length, `\nTable typed_${step} {\n  id int [pk]\n}\n`)),
    typing(() => text.delete(lineStart, /^[ -~]{0,5}/.exec(text.toString().slice(lineStart))[0].length)),
    () => workspace.edit({ kind: "add-table", name: `drawn_${step}` }),
    () => workspace.edit({ kind: "add-column", table, name: `column_${step}` }),
    () => workspace.edit({ kind: "rename", element: { kind: "table", key: table }, to: `renamed_${step}` }),
    () =>
      workspace.arrangement.move(new Map([[pick([...boxes.keys()]), { x: random(2000), y: random(2000) }]])),
    () => workspace.history.undo(),
  ];
}

/** Five people edit one project through the given instances, dropping off line and coming back through any. */
export async function converges(apps: readonly App[], seed: number): Promise<void> {
  const random = seeded(seed);
  const owner = new Visitor(apps[0].url);
  const id = await owner.createProject(START);
  const people = [];
  for (let at = 0; at < PEOPLE; at++) {
    const { guest } = await owner.invite(id, "editor");
    const tab = await Editor.open(guest.at(apps[at % apps.length].url), id);
    people.push({ guest, tab, workspace: await openWorkspace(tab.doc), isOnline: true });
  }
  const toggle = (person) => {
    if (person.isOnline) person.tab.disconnect();
    else person.tab.connect(person.guest.at(apps[random(apps.length)].url));
    person.isOnline = !person.isOnline;
  };

  for (let step = 0; step < STEPS; step++) {
    const person = people[random(PEOPLE)];
    if (random(person.isOnline ? 12 : 4) === 0) toggle(person);
    const choices = deeds(person.workspace, random, step);
    try {
      await choices[random(choices.length)]();
    } catch (error) {
      // The table may be one that someone has just broken or renamed.
      if (!isInputError(error)) throw error;
    }
    await new Promise((resolve) => setTimeout(resolve, random(4)));
  }

  for (const [at, person] of people.entries()) {
    person.tab.type(`\n// last words of ${at}\n`);
    if (!person.isOnline) toggle(person);
  }
  const contents = () => people.map(({ tab }) => JSON.stringify(contentOf(tab.doc)));
  await expect.poll(() => new Set(contents()).size).toBe(1);
  // A page may still place a table that it has just heard of, so the pages stop before the last comparison.
  for (const { workspace } of people) workspace.set({ accessLost: true });
  for (const { tab } of people) await tab.synced().then(() => tab.saved());
  await expect.poll(() => new Set(contents()).size).toBe(1);
  const agreed = contentOf(people[0].tab.doc);
  const { dbml } = agreed.files[0];
  expect(dbml.match(/last words of/g)).toHaveLength(PEOPLE);
  for (const trace of ["step ", "typed_", "drawn_", "column_", "renamed_"]) expect(dbml).toContain(trace);

  for (const { tab } of people) tab.close();
  await Promise.all(apps.map((app) => app.restart()));
  expect(contentOf((await Editor.open(owner, id)).doc)).toEqual(agreed);
}
