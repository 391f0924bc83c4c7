import clsx from "clsx";
import { numberFor } from "@/lib/project/people";
import { COLORS } from "./colors";

/** Someone who is known by name alone, as from an archive, has no id. */
interface Someone {
  readonly id?: string;
  readonly name: string;
}

export const colorOf = ({ id, name }: Someone) => COLORS[numberFor(id ?? name) % COLORS.length]!.value;

function initialsOf(name: string): string {
  const words = name.trim().split(/\s+/);
  const ends = words.length > 1 ? [words[0]!, words.at(-1)!] : words;
  return ends
    .map((word) => [...word][0] ?? "")
    .join("")
    .toUpperCase();
}

/** A picture only: the name belongs beside it, or in the label of the control that it is in. */
export function Avatar({
  person,
  small,
  className,
}: {
  person: Someone;
  small?: boolean;
  className?: string;
}) {
  return (
    <span
      aria-hidden
      style={{ backgroundColor: colorOf(person) }}
      className={clsx(
        "flex shrink-0 items-center justify-center rounded-full font-semibold text-on-accent select-none",
        small ? "size-5 text-[9px]" : "size-6.5 text-[10px]",
        className,
      )}
    >
      {initialsOf(person.name)}
    </span>
  );
}
