"use client";
import { Link2Off, TimerOff, UserX } from "lucide-react";
import { MessagePage } from "@/components/ui/message-page";
import { LINK_TROUBLES, type LinkTrouble } from "@/lib/project/sharing";

const ICONS = { gone: Link2Off, expired: TimerOff, removed: UserX };

export function LinkUnavailable({ trouble }: { trouble: LinkTrouble }) {
  return <MessagePage icon={ICONS[trouble]} {...LINK_TROUBLES[trouble]} />;
}
