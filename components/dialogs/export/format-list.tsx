import { RadioGroup } from "radix-ui";
import { useEffect, useRef, type KeyboardEvent } from "react";
import { ENGINE_IDS } from "@/lib/schema/model";
import { PICTURE_FORMATS } from "./pictures/picture-formats";

interface Choice {
  readonly id: string;
  readonly label: string;
}

/** The one without `ids` takes every format that no other has. */
const GROUPS: readonly { title: string; ids?: readonly string[] }[] = [
  { title: "", ids: ["dbml"] },
  { title: "SQL", ids: ENGINE_IDS },
  {
    title: "ORM code",
    ids: [
      "prisma",
      "drizzle",
      "typeorm",
      "gorm",
      "bun",
      "laravel",
      "rails",
      "django",
      "sqlalchemy",
      "efcore",
    ],
  },
  { title: "Schema files" },
  { title: "Documentation", ids: ["markdown", "html", "mermaid", "lighthouse"] },
  { title: "Pictures", ids: PICTURE_FORMATS.map(({ id }) => id) },
];
const GROUPED = new Set(GROUPS.flatMap(({ ids = [] }) => ids));

interface FormatListProps {
  formats: readonly Choice[];
  chosen: string;
  onChoose: (id: string) => void;
}

export function FormatList({ formats, chosen, onChoose }: FormatListProps) {
  const list = useRef<HTMLDivElement>(null);
  useEffect(() => {
    list.current?.querySelector("[aria-checked=true]")?.scrollIntoView({ block: "nearest" });
  }, [chosen, formats.length]);

  /** A letter goes to the next format that starts with it. */
  const jump = ({ key, ctrlKey, metaKey, altKey, target }: KeyboardEvent) => {
    if (!/^[a-z]$/i.test(key) || ctrlKey || metaKey || altKey) return;
    const items = [...list.current!.querySelectorAll<HTMLElement>("[role=radio]")];
    const after = items.indexOf(target as HTMLElement) + 1;
    const next = [...items.slice(after), ...items.slice(0, after)].find(({ textContent }) =>
      textContent.toLowerCase().startsWith(key.toLowerCase()),
    );
    next?.focus();
    next?.click();
  };

  return (
    <RadioGroup.Root
      ref={list}
      aria-label="Format"
      value={chosen}
      onValueChange={onChoose}
      onKeyDown={jump}
      className="-m-1 flex shrink-0 flex-col gap-2 overflow-auto p-1 max-sm:max-h-44 sm:w-44 lg:w-84"
    >
      {GROUPS.map(({ title, ids }) => {
        const members = formats.filter(({ id }) => ids?.includes(id) ?? !GROUPED.has(id));
        if (members.length === 0) return null;
        return (
          <div key={title} role={title ? "group" : undefined} aria-label={title || undefined}>
            {title && (
              <div aria-hidden className="px-2 pb-0.5 text-xs font-medium text-muted">
                {title}
              </div>
            )}
            <div className="columns-2 gap-0.5 sm:max-lg:columns-1">
              {members.map(({ id, label }) => (
                <RadioGroup.Item
                  key={id}
                  value={id}
                  className="block h-8 w-full truncate rounded-md px-2 text-left font-medium hover:bg-hover aria-checked:bg-accent-soft aria-checked:text-accent-ink sm:h-6"
                >
                  {label}
                </RadioGroup.Item>
              ))}
            </div>
          </div>
        );
      })}
    </RadioGroup.Root>
  );
}
