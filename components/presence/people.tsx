import clsx from "clsx";
import { useSyncExternalStore } from "react";
import { Avatar, colorOf } from "@/components/ui/avatar";
import { Menu, MenuItem } from "@/components/ui/menu";
import { Tooltip } from "@/components/ui/tooltip";
import type { Companion } from "@/lib/workspace/presence/others";
import { usePresence, usePresenceState } from "./use-presence";

const MOST_CIRCLES = 4;
const CIRCLE = "relative shrink-0 rounded-full bg-surface p-0.5 hover:z-10 focus-visible:z-10";

/** In a narrower window the top bar has room for one circle. */
const WIDE = "(min-width: 1200px)";
const isWide = () => matchMedia(WIDE).matches;

function watchResize(onChange: () => void) {
  addEventListener("resize", onChange);
  return () => removeEventListener("resize", onChange);
}

const ringOf = (person: Companion | undefined) =>
  person && { zIndex: 1, boxShadow: `0 0 0 2px ${colorOf(person)}` };

function remarkOn({ away, followsMe }: Companion): string | undefined {
  if (away) return "away";
  return followsMe ? "following you" : undefined;
}

function useFollowing() {
  const presence = usePresence();
  const following = usePresenceState((state) => state.following);
  return { following, toggle: ({ id }: Companion) => presence.follow(id === following ? undefined : id) };
}

function Face({ person }: { person: Companion }) {
  const { following, toggle } = useFollowing();
  const [isFollowed, remark] = [following === person.id, remarkOn(person)];
  const name = remark ? `${person.name} (${remark})` : person.name;
  return (
    <Tooltip label={`${name} · Click to ${isFollowed ? "stop following" : "follow"}`}>
      <button
        type="button"
        aria-label={`Follow ${name}`}
        aria-pressed={isFollowed}
        onClick={() => toggle(person)}
        style={ringOf(isFollowed ? person : undefined)}
        className={CIRCLE}
      >
        <Avatar person={person} className={clsx(person.away && "opacity-40")} />
      </button>
    </Tooltip>
  );
}

function Overflow({ people, isAll }: { people: readonly Companion[]; isAll: boolean }) {
  const { following, toggle } = useFollowing();
  const label = isAll ? `${people.length} other people` : `${people.length} more people`;
  return (
    <Menu
      trigger={
        <button
          type="button"
          aria-label={label}
          style={ringOf(people.find(({ id }) => id === following))}
          className={clsx(CIRCLE, "group")}
        >
          <span className="flex h-6.5 min-w-6.5 items-center justify-center rounded-full bg-hover px-1 text-[10px] font-semibold text-muted tabular-nums group-hover:text-ink">
            +{people.length}
          </span>
        </button>
      }
    >
      <p aria-hidden className="px-2 py-1 text-xs text-muted">
        Choose someone to follow
      </p>
      {people.map((person) => (
        <MenuItem key={person.id} onSelect={() => toggle(person)}>
          <Avatar person={person} small className={clsx(person.away && "opacity-40")} />
          <span className="flex-1 truncate">{person.name}</span>
          <span className="text-xs text-muted">
            {person.id === following ? "stop following" : remarkOn(person)}
          </span>
        </MenuItem>
      ))}
    </Menu>
  );
}

/** Everyone else who has the project open. A click on one follows them. */
export function People({ compact }: { compact: boolean }) {
  const people = usePresenceState((state) => state.people);
  const circles = useSyncExternalStore(watchResize, isWide) ? MOST_CIRCLES : 1;
  if (!people.length) return null;
  const faces = people.length > circles ? circles - 1 : circles;
  return (
    <div
      role="group"
      aria-label="People here"
      className={clsx("isolate flex shrink-0 items-center -space-x-1", !compact && "mr-1.5")}
    >
      {people.slice(0, faces).map((person) => (
        <Face key={person.id} person={person} />
      ))}
      {people.length > faces && <Overflow people={people.slice(faces)} isAll={!faces} />}
    </div>
  );
}
