import { usePathname } from "next/navigation";
import { buttonClass } from "@/components/ui/button";
import { entryPath } from "@/lib/project/account";

/** Leads back to this page. */
export function SignInLink({ small }: { small?: boolean }) {
  return (
    <a href={entryPath("sign-in", usePathname())} className={buttonClass("primary", small)}>
      Sign in
    </a>
  );
}
