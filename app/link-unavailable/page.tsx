import { LinkUnavailable } from "@/components/sharing/link-unavailable";

export default async function LinkUnavailablePage(props: { searchParams: Promise<{ reason?: unknown }> }) {
  const { reason } = await props.searchParams;
  return <LinkUnavailable trouble={reason === "expired" || reason === "removed" ? reason : "gone"} />;
}
