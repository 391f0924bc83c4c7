"use client";
import { createContext, use, type ReactNode } from "react";
import type { Person } from "@/lib/project/people";

const MeContext = createContext<Person | undefined>(undefined);

export function MeProvider({ me, children }: { me: Person | undefined; children: ReactNode }) {
  return <MeContext value={me}>{children}</MeContext>;
}

/** Who is looking at the page. Inside a project there always is someone. */
export const useMe = () => use(MeContext);
