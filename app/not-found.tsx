"use client";
import { SearchX } from "lucide-react";
import { usePathname } from "next/navigation";
import { useAccount } from "@/components/account/me";
import { buttonClass } from "@/components/ui/button";
import { MessagePage } from "@/components/ui/message-page";
import { entryPath } from "@/lib/project/account";

export default function NotFound() {
  const { email } = useAccount();
  const path = usePathname();
  return (
    <MessagePage
      icon={SearchX}
      title="There is nothing here"
      text="The project may be deleted, or private to someone else. Its address does not give access: ask its owner for a link from Share."
    >
      {!email && path.startsWith("/p/") && (
        <a href={entryPath("sign-in", path)} className={buttonClass("primary")}>
          Sign in
        </a>
      )}
    </MessagePage>
  );
}
