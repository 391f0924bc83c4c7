const isApple = () => typeof navigator !== "undefined" && /Mac|iPhone|iPad/.test(navigator.platform);

const APPLE_KEYS: Record<string, string> = { Mod: "⌘", Shift: "⇧", Alt: "⌥", Delete: "⌫" };
const KEYS: Record<string, string> = {
  Mod: "Ctrl",
  Escape: "Esc",
  ArrowUp: "↑",
  ArrowDown: "↓",
  ArrowLeft: "←",
  ArrowRight: "→",
};

/** `keys` is written as `Mod+Shift+K`, where `Mod` is Command on Apple's systems and Control elsewhere. */
export function Shortcut({ keys }: { keys: string }) {
  return (
    <span className="inline-flex shrink-0 gap-0.5">
      {keys.split(/\+(?!$)/).map((key) => (
        <kbd
          key={key}
          className="min-w-4.5 rounded border bg-sunken px-1 text-center font-sans text-[11px] leading-4 text-muted"
        >
          {(isApple() && APPLE_KEYS[key]) || KEYS[key] || key}
        </kbd>
      ))}
    </span>
  );
}
