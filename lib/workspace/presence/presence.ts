import { equalityDeep } from "lib0/function";
import { createStore } from "zustand/vanilla";
import type { WorkspaceState } from "../state";
import type { Workspace } from "../workspace";
import { followPicture, pictureOf, samePicture } from "./following";
import { companionsIn, leaderOf, personIn, readTab, type Companion, type Tab, type Tabs } from "./others";
import { Sender, type Crowd } from "./sender";
import { writeWhereabouts, type Whereabouts } from "./whereabouts";

/** A tab that has changed within this time counts as sending. */
const BUSY_MS = 2000;
/** Others forget a tab after 30 seconds of silence, and each speaks every 15 to 18. */
const RENEWAL_MS = 10_000;

export interface PresenceState {
  /** Other people's tabs. They change at most once a frame. */
  readonly tabs: Tabs;
  /** The same list for as long as it says the same. */
  readonly people: readonly Companion[];
  /** The id of the person whom this tab follows. */
  readonly following?: string;
  /** The tab to take after: that person's, or that of whom they follow in turn. */
  readonly leader?: Tab;
}

type Changes = Readonly<Record<"added" | "updated" | "removed", readonly number[]>>;

const NOBODY: PresenceState = { tabs: new Map(), people: [] };

const isNews = (now: WorkspaceState, before: WorkspaceState) =>
  !samePicture(now, before) ||
  now.selection !== before.selection ||
  now.activeFile !== before.activeFile ||
  now.editorShown !== before.editorShown;

/** Tells the others where this tab is, and knows where they are. It does nothing until it is started. */
export class Presence {
  readonly store = createStore<PresenceState>(() => NOBODY);
  private readonly sources = new Set<() => Whereabouts>();
  /** When each of the others' tabs last changed. Unlike the store, this keeps up while the page is hidden. */
  private readonly heard = new Map<number, number>();
  private readonly unread = new Set<number>();
  private sender?: Sender;
  private me = "";
  private frame = 0;
  private rest?: ReturnType<typeof setTimeout>;

  constructor(private readonly workspace: Workspace) {}

  get state(): PresenceState {
    return this.store.getState();
  }

  /** `me` is the id of this tab's person, whose other tabs are not company. Returns the function that stops it. */
  start(me: string): () => void {
    const { awareness, store } = this.workspace;
    const sender = new Sender(
      awareness,
      () => (this.heard.size ? writeWhereabouts(this.whereabouts()) : {}),
      () => this.crowd(),
    );
    [this.me, this.sender] = [me, sender];
    const onChange = ({ added, updated, removed }: Changes) => this.hear([...added, ...updated, ...removed]);
    const onUpdate = () => this.renew();
    awareness.on("change", onChange);
    awareness.on("update", onUpdate);
    const stops = [
      store.subscribe((now, before) => isNews(now, before) && this.changed()),
      followPicture(store, this.store, () => this.follow(undefined)),
    ];
    this.hear([...awareness.getStates().keys()]);
    return () => {
      stops.forEach((stop) => stop());
      awareness.off("change", onChange);
      awareness.off("update", onUpdate);
      sender.stop();
      cancelAnimationFrame(this.frame);
      clearTimeout(this.rest);
      [this.frame, this.rest] = [0, undefined];
      this.heard.clear();
      this.store.setState(NOBODY, true);
    };
  }

  /** Adds a part of this tab's whereabouts, which is read only to be sent. Returns the function that takes it away. */
  add(source: () => Whereabouts): () => void {
    this.sources.add(source);
    this.changed();
    return () => {
      this.sources.delete(source);
      this.changed();
    };
  }

  /** Says that a source may have news. It is cheap enough for every event. */
  changed(): void {
    if (this.heard.size) this.sender?.request();
  }

  /** Follows the person with this id, or nobody. */
  follow(following: string | undefined): void {
    if (following === this.state.following) return;
    this.store.setState({ following, leader: leaderOf(this.state.tabs, this.me, following) });
    this.changed();
  }

  private whereabouts(): Whereabouts {
    const { state } = this.workspace;
    const { following } = this.state;
    const all: Whereabouts = Object.assign(
      { following, picture: pictureOf(state), selection: state.selection },
      state.editorShown && { file: state.activeFile },
      ...[...this.sources].map((source) => source()),
    );
    // A follower's view is not theirs to pass on, and an audience would echo each of the presenter's moves.
    return following === undefined ? all : { ...all, sight: undefined, scroll: undefined };
  }

  private crowd(): Crowd {
    const since = performance.now() - BUSY_MS;
    return { tabs: this.heard.size, busy: [...this.heard.values()].filter((at) => at > since).length };
  }

  private hear(clients: readonly number[]) {
    const { awareness } = this.workspace;
    const wasAlone = !this.heard.size;
    for (const client of clients) {
      const person = personIn(awareness.getStates().get(client));
      if (person && person.id !== this.me) this.heard.set(client, performance.now());
      else if (!this.heard.delete(client)) continue;
      this.unread.add(client);
    }
    // The first to come is told everything. When the last has gone, nothing stale is left for the next.
    if (wasAlone !== !this.heard.size) this.sender?.request();
    this.readSoon();
  }

  private readSoon() {
    if (this.unread.size && this.rest === undefined) this.frame ||= requestAnimationFrame(() => this.read());
  }

  /** A browser runs a hidden tab's timers as seldom as once a minute, but delivers its messages on time. */
  private renew() {
    const { awareness } = this.workspace;
    const state = awareness.getLocalState();
    const silence = Date.now() - (awareness.meta.get(awareness.clientID)?.lastUpdated ?? 0);
    if (state?.hidden && silence > RENEWAL_MS) awareness.setLocalState(state);
  }

  private read() {
    this.frame = 0;
    // A crowd has news for every frame, though each of its tabs pauses for at least twice this long.
    this.rest = setTimeout(() => {
      this.rest = undefined;
      this.readSoon();
    }, this.heard.size);
    const before = this.state;
    const tabs = new Map(before.tabs);
    for (const client of this.unread) {
      const at = this.heard.get(client);
      const state = this.workspace.awareness.getStates().get(client);
      const tab = at !== undefined && readTab(client, state, at, tabs.get(client));
      if (tab) tabs.set(client, tab);
      else tabs.delete(client);
    }
    this.unread.clear();
    const people = companionsIn(tabs, this.me);
    const following = people.find(({ id }) => id === before.following)?.id;
    this.store.setState({
      tabs,
      people: equalityDeep(people, before.people) ? before.people : people,
      following,
      leader: leaderOf(tabs, this.me, following),
    });
    if (following !== before.following) this.changed();
  }
}

const presences = new WeakMap<Workspace, Presence>();

/** The top bar, the editor and the canvas share one. A workspace with no socket never starts it. */
export function presenceOf(workspace: Workspace): Presence {
  if (!presences.has(workspace)) presences.set(workspace, new Presence(workspace));
  return presences.get(workspace)!;
}
