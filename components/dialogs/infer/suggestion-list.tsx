import { useVirtualizer } from "@tanstack/react-virtual";
import { ArrowRight, Plus } from "lucide-react";
import { useRef } from "react";
import { Button } from "@/components/ui/button";
import { describeEnd } from "@/lib/schema/elements";
import type { Suggestion } from "@/lib/infer/keys";

const ROW_HEIGHT = 48;

interface Props {
  suggestions: readonly Suggestion[];
  onAdd: (suggestion: Suggestion) => void;
}

export function SuggestionList({ suggestions, onAdd }: Props) {
  const scroller = useRef<HTMLDivElement>(null);
  const rows = useVirtualizer({
    count: suggestions.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    overscan: 8,
  });
  return (
    <div ref={scroller} className="max-h-102 min-h-12 overflow-y-auto rounded-md border">
      <ul aria-label="Suggestions" className="relative" style={{ height: rows.getTotalSize() }}>
        {rows.getVirtualItems().map(({ index, start }) => {
          const suggestion = suggestions[index]!;
          const [from, to] = [suggestion.reference.from, suggestion.reference.to].map(describeEnd);
          return (
            // Keyed by place, so that after Add the focus is on the next one's button.
            <li
              key={index}
              aria-posinset={index + 1}
              aria-setsize={suggestions.length}
              className="absolute inset-x-0 flex items-center gap-3 px-3 hover:bg-hover"
              style={{ top: start, height: ROW_HEIGHT }}
            >
              <div className="min-w-0 flex-1">
                <div className="flex items-center gap-1.5 font-mono text-xs">
                  <span className="truncate">{from}</span>
                  <ArrowRight size={12} className="shrink-0 text-muted" aria-label="refers to" />
                  <span className="truncate">{to}</span>
                </div>
                <div className="truncate text-xs text-muted">{suggestion.reason}</div>
              </div>
              <Button
                small
                icon={Plus}
                aria-label={`Add the reference from ${from}`}
                onClick={() => onAdd(suggestion)}
              >
                Add
              </Button>
            </li>
          );
        })}
      </ul>
    </div>
  );
}
