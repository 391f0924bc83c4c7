"use client";
import clsx from "clsx";
import { LogIn, LogOut, Pencil, Settings, UserPlus } from "lucide-react";
import { useState } from "react";
import { toast } from "sonner";
import { beforeSignOut } from "@/components/offline/before-sign-out";
import { Avatar } from "@/components/ui/avatar";
import { buttonClass } from "@/components/ui/button";
import { Menu, MenuItem, MenuSeparator } from "@/components/ui/menu";
import { NameDialog } from "@/components/ui/name-dialog";
import { entryPath } from "@/lib/project/account";
import type { Person } from "@/lib/project/people";
import { renameMe, signOut } from "@/lib/workspace/account-api";
import { useAccount } from "./me";

const enter = (page: "sign-in" | "sign-up") =>
  location.assign(entryPath(page, location.pathname + location.search + location.hash));

async function leave(): Promise<void> {
  if (!(await beforeSignOut())) return;
  await signOut();
  location.assign("/");
}

/** `compact` is the avatar alone, for a project's top bar. */
export function AccountMenu({ compact }: { compact?: boolean }) {
  const { person, email, maySignUp } = useAccount();
  return (
    <>
      {!compact && !email && (
        <a href="/sign-in" className={buttonClass(maySignUp ? "ghost" : "secondary")}>
          Sign in
        </a>
      )}
      {!compact && !email && maySignUp && (
        <a href="/sign-up" className={buttonClass()}>
          Sign up
        </a>
      )}
      {person && <PersonMenu person={person} compact={compact} />}
    </>
  );
}

function PersonMenu({ person, compact }: { person: Person; compact?: boolean }) {
  const { email, maySignUp, showAs } = useAccount();
  const [naming, setNaming] = useState(false);
  const named = !compact && email;
  const trigger = (
    <button
      type="button"
      aria-label={`Account: ${person.name}`}
      className={clsx(
        "flex h-8 shrink-0 items-center justify-center gap-2 rounded-md font-medium hover:bg-hover",
        named ? "px-1.5" : "w-8",
      )}
    >
      <Avatar person={person} />
      {named && <span className="max-w-40 truncate max-sm:hidden">{person.name}</span>}
    </button>
  );
  return (
    <>
      <Menu trigger={trigger}>
        <div className="w-60 px-2 py-1.5">
          <p className="truncate font-medium">{person.name}</p>
          <p className="text-xs wrap-anywhere text-muted">
            {email ??
              "As a guest, your projects belong to this browser. An account keeps them safe, on any device."}
          </p>
        </div>
        <MenuSeparator />
        {email ? (
          <>
            <MenuItem icon={Settings} onSelect={() => location.assign("/account")}>
              Account and API tokens
            </MenuItem>
            <MenuItem
              icon={LogOut}
              onSelect={() => leave().catch((error: Error) => toast.error(error.message))}
            >
              Sign out
            </MenuItem>
          </>
        ) : (
          <>
            <MenuItem icon={Pencil} onSelect={() => setNaming(true)}>
              Set your name
            </MenuItem>
            {maySignUp && (
              <MenuItem icon={UserPlus} onSelect={() => enter("sign-up")}>
                Sign up
              </MenuItem>
            )}
            <MenuItem icon={LogIn} onSelect={() => enter("sign-in")}>
              Sign in
            </MenuItem>
          </>
        )}
      </Menu>
      {naming && (
        <NameDialog
          title="Set your name"
          description="Others see it at your cursor, on your comments and in the history."
          initial={person.name}
          confirm="Save"
          save={async (name) => showAs(await renameMe(name))}
          onClose={() => setNaming(false)}
        />
      )}
    </>
  );
}
