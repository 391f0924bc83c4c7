"use client";
import { TriangleAlert } from "lucide-react";
import { Button } from "@/components/ui/button";
import { MessagePage } from "@/components/ui/message-page";

export default function ErrorPage() {
  return (
    <MessagePage
      icon={TriangleAlert}
      title="Something went wrong"
      text="This page failed. Everything that was saved is safe on the server."
    >
      <Button variant="primary" onClick={() => location.reload()}>
        Reload
      </Button>
    </MessagePage>
  );
}
