"use client";
import { createContext, use, useEffect, useMemo, useState, type ReactNode } from "react";
import type { Person } from "@/lib/project/people";

interface Visitor {
  readonly person?: Person;
  /** Only someone with an account has one. It is apart from `person`, which others get to see. */
  readonly email?: string;
  /** There is a way to an account without asking the operator. */
  readonly maySignUp: boolean;
}

const MeContext = createContext<(Visitor & { showAs(renamed: Person): void }) | undefined>(undefined);

type Identity = Pick<Visitor, "person" | "email">;

/** A guest's open tabs carry on as the account that the guest has become in another tab. */
function useIdentityAcrossTabs({ person, email }: Identity): Identity {
  const [account, setAccount] = useState<Identity>();
  useEffect(() => {
    if (!person) return;
    const tabs = new BroadcastChannel("crowfoot.signed-in");
    if (person.guest) tabs.onmessage = ({ data }: MessageEvent<Identity>) => setAccount(data);
    else tabs.postMessage({ person, email });
    return () => tabs.close();
  }, [person, email]);
  return (person?.guest && account) || { person, email };
}

export function MeProvider({ children, maySignUp, ...identity }: Visitor & { children: ReactNode }) {
  const { person, email } = useIdentityAcrossTabs(identity);
  const [renamed, showAs] = useState<Person>();
  const value = useMemo(
    () => ({ person: renamed?.id === person?.id ? renamed : person, email, maySignUp, showAs }),
    [person, renamed, email, maySignUp],
  );
  return <MeContext value={value}>{children}</MeContext>;
}

/** Who is looking at the page. Inside a project there always is someone. */
export const useMe = () => use(MeContext)?.person;

export const useAccount = () => use(MeContext)!;
