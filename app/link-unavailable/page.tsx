"use client";
import { Link2Off } from "lucide-react";
import { MessagePage } from "@/components/ui/message-page";

export default function LinkUnavailable() {
  return (
    <MessagePage
      icon={Link2Off}
      title="This link does not work"
      text="It was revoked or copied only in part, or its project was deleted. Ask the project's owner for a new one."
    />
  );
}
