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

const MeContext = createContext<(Visitor & { showName(name: string): void }) | undefined>(undefined);

/** A tab that was opened by someone else, such as the guest who has just signed up, has lost its session. */
function useReloadOnSignIn({ person, email }: Visitor): void {
  const id = person?.id;
  useEffect(() => {
    if (!id) return;
    const tabs = new BroadcastChannel("crowfoot.signed-in");
    tabs.onmessage = ({ data }) => data === id || location.reload();
    if (email) tabs.postMessage(id);
    return () => tabs.close();
  }, [id, email]);
}

export function MeProvider({ children, ...visitor }: Visitor & { children: ReactNode }) {
  const { person, email, maySignUp } = visitor;
  const [name, showName] = useState<string>();
  useReloadOnSignIn(visitor);
  const value = useMemo(
    () => ({ person: person && name ? { ...person, name } : person, email, maySignUp, showName }),
    [person, name, email, maySignUp],
  );
  return <MeContext value={value}>{children}</MeContext>;
}

/** Who is looking at the page. Inside a project there always is someone. */
export const useMe = () => use(MeContext)?.person;

export const useAccount = () => use(MeContext)!;
