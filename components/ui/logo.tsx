export function Logo({ size = 24 }: { size?: number }) {
  return (
    <svg width={size} height={size} viewBox="0 0 24 24" aria-hidden>
      <rect width="24" height="24" rx="6" className="fill-accent" />
      <path
        d="M5 12h14M11 12l8-5.5M11 12l8 5.5M8 8.5v7"
        className="fill-none stroke-on-accent"
        strokeWidth="1.8"
        strokeLinecap="round"
      />
    </svg>
  );
}
