import { Notice } from "@/components/ui/notice";

const LOOPBACK = /^(?:(?:.+\.)?localhost|127(?:\.\d+){3}|\[::1\])$/;

/** Warns of addresses that would not work for those whom they are sent to. */
export function LocalNotice({ what, items }: { what: string; items: readonly { url: string }[] }) {
  if (!items.some(({ url }) => LOOPBACK.test(new URL(url).hostname))) return null;
  return (
    <Notice tone="info">
      These {what} work only on this machine. For others to reach it, start Crowfoot with{" "}
      <code className="font-mono text-xs whitespace-nowrap">--host 0.0.0.0</code> and set{" "}
      <code className="font-mono text-xs">CROWFOOT_URL</code> to the address that they use.
    </Notice>
  );
}
