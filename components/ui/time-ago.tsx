const UNITS = [
  ["year", 365 * 86_400],
  ["month", 30 * 86_400],
  ["week", 7 * 86_400],
  ["day", 86_400],
  ["hour", 3_600],
  ["minute", 60],
] as const;

const relative = new Intl.RelativeTimeFormat("en");

export function TimeAgo({ time }: { time: string }) {
  const seconds = (Date.now() - Date.parse(time)) / 1000;
  const unit = UNITS.find(([, length]) => seconds >= length);
  return (
    <time dateTime={time} title={new Date(time).toLocaleString()}>
      {unit ? relative.format(-Math.floor(seconds / unit[1]), unit[0]) : "just now"}
    </time>
  );
}
