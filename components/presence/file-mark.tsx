import { colorOf } from "@/components/ui/avatar";
import { Tooltip } from "@/components/ui/tooltip";
import { usePresenceState } from "./use-presence";

const MOST_DOTS = 3;
const MOST_NAMES = 5;

/** Dots on a file's tab for the others who have it open. They float, so that no tab moves when someone comes. */
export function FileMark({ file }: { file: string }) {
  const people = usePresenceState((state) => state.people).filter(({ files }) => files.includes(file));
  if (!people.length) return null;
  const names = people.slice(0, MOST_NAMES).map(({ name }) => name);
  if (people.length > MOST_NAMES) names.push(`${people.length - MOST_NAMES} more`);
  const label = `${new Intl.ListFormat("en-GB").format(names)} ${people.length > 1 ? "are" : "is"} in this file`;
  return (
    <Tooltip label={label}>
      <span role="img" aria-label={label} className="absolute top-0 right-0 flex gap-px px-1 py-0.75">
        {people.slice(0, MOST_DOTS).map((person) => (
          <span
            key={person.id}
            style={{ backgroundColor: colorOf(person) }}
            className="size-1.5 rounded-full"
          />
        ))}
      </span>
    </Tooltip>
  );
}
