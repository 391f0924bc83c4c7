"use client";
import { SearchX } from "lucide-react";
import { MessagePage } from "@/components/ui/message-page";

export default function NotFound() {
  return (
    <MessagePage
      icon={SearchX}
      title="There is nothing here"
      text="The project may be deleted, or private to someone else. Its address does not give access: ask its owner for a link from Share."
    />
  );
}
