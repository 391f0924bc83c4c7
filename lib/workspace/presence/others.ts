/** The other people in a project, from the awareness states of their tabs. */
import { equalityDeep } from "lib0/function";
import type { Person } from "@/lib/project/people";
import { canEdit, type Role } from "@/lib/project/protocol";
import type { WorkspaceState } from "../state";
import { fieldsOf, isText } from "./shapes";
import { readWhereabouts, type Whereabouts } from "./whereabouts";

export interface Tab extends Whereabouts {
  /** Its Yjs client id. */
  readonly client: number;
  /** The server's word, as is `mayEdit`. The rest is the tab's own. */
  readonly person: Person;
  readonly mayEdit: boolean;
  /** When it last changed, on this page's clock. */
  readonly changedAt: number;
}

export type Tabs = ReadonlyMap<number, Tab>;

/** One person, however many tabs they have. */
export interface Companion extends Person {
  /** All of their tabs are hidden. */
  readonly away: boolean;
  readonly followsMe: boolean;
  /** Ids of the files that they have in an editor. */
  readonly files: readonly string[];
}

export function personIn(state: unknown): Person | undefined {
  const { id, name, guest } = fieldsOf(fieldsOf(state).person);
  return isText(id) && isText(name) ? { id, name, guest: guest === true } : undefined;
}

/** A part that is equal to that of `before` is the same object, so that each reader sees at once what is new to it. */
export function readTab(client: number, state: unknown, changedAt: number, before?: Tab): Tab | undefined {
  const person = personIn(state);
  if (!person) return undefined;
  const mayEdit = canEdit(fieldsOf(state).role as Role);
  const tab: Tab = { ...readWhereabouts(state), client, person, mayEdit, changedAt };
  const kept = Object.entries(before ?? {}).filter(([part, old]) =>
    equalityDeep(old, tab[part as keyof Tab]),
  );
  return { ...tab, ...Object.fromEntries(kept) };
}

/** In the order in which they came. */
export function companionsIn(tabs: Tabs, me: string): Companion[] {
  const people = new Map<string, Companion>();
  for (const { person, hidden, following, file } of tabs.values()) {
    const { away = true, followsMe = false, files = [] } = people.get(person.id) ?? {};
    people.set(person.id, {
      ...person,
      away: away && !!hidden,
      followsMe: followsMe || following === me,
      files: file === undefined || files.includes(file) ? files : [...files, file],
    });
  }
  return [...people.values()];
}

/** The tab that a person is using. */
function frontTab(tabs: Tabs, personId: string): Tab | undefined {
  return [...tabs.values()]
    .filter(({ person }) => person.id === personId)
    .sort((a, b) => Number(a.hidden) - Number(b.hidden) || b.changedAt - a.changedAt)[0];
}

/** The tab at the head of a line of followers. Where they follow each other round there is none, and nobody moves. */
export function leaderOf(tabs: Tabs, me: string, following: string | undefined): Tab | undefined {
  const passed = new Set([me]);
  while (following !== undefined && !passed.has(following)) {
    passed.add(following);
    const tab = frontTab(tabs, following);
    if (tab?.following === undefined) return tab;
    following = tab.following;
  }
  return undefined;
}

/** Whether a point on that tab's canvas is the same point on this one's. A focus is each tab's own arrangement. */
export const sharesCanvas = ({ picture }: Tab, { view, focus }: Pick<WorkspaceState, "view" | "focus">) =>
  picture?.view === view && !picture.focus && !focus;
