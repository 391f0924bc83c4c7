"use client";
import { TriangleAlert } from "lucide-react";
import { Button } from "@/components/ui/button";
import { MessagePage } from "@/components/ui/message-page";
import { useThemeRestored } from "@/components/ui/use-theme-restored";

export default function ErrorPage() {
  useThemeRestored();
  return (
    <MessagePage
      icon={TriangleAlert}
      title="Something went wrong"
      text="This page failed. What was saved is safe on the server, and unsent edits stay in this browser."
    >
      <Button variant="primary" onClick={() => location.reload()}>
        Reload
      </Button>
    </MessagePage>
  );
}
