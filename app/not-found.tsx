"use client";
import { SearchX } from "lucide-react";
import { usePathname } from "next/navigation";
import { useAccount } from "@/components/account/me";
import { LeftBehind } from "@/components/offline/left-behind";
import { SignInLink } from "@/components/offline/sign-in-link";
import { MessagePage } from "@/components/ui/message-page";
import { useThemeRestored } from "@/components/ui/use-theme-restored";

export default function NotFound() {
  const { email } = useAccount();
  const path = usePathname();
  useThemeRestored();
  return (
    <MessagePage
      icon={SearchX}
      title="There is nothing here"
      text="The project may be deleted, or private to someone else. Its address does not give access: ask its owner for a link from Share."
    >
      {path.startsWith("/p/") && (
        <>
          <LeftBehind />
          {!email && <SignInLink />}
        </>
      )}
    </MessagePage>
  );
}
