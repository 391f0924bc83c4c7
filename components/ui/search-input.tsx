"use client";
import clsx from "clsx";
import { Search } from "lucide-react";
import type { ComponentProps } from "react";
import { Input } from "./field";

interface SearchInputProps extends Omit<ComponentProps<"input">, "onChange"> {
  label: string;
  onChange: (query: string) => void;
}

export function SearchInput({ label, onChange, className, ...props }: SearchInputProps) {
  return (
    <div className={clsx("relative", className)}>
      <Search size={14} className="pointer-events-none absolute top-2.25 left-2.5 text-muted" aria-hidden />
      <Input
        type="search"
        aria-label={label}
        placeholder={label}
        {...props}
        onChange={(event) => onChange(event.target.value)}
        className="pl-7.5 [&::-webkit-search-cancel-button]:hidden"
      />
    </div>
  );
}

const fold = (text: string) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

/** Whether a text holds every word of the query, whatever their case and accents. */
export function matcher(query: string): (text: string) => boolean {
  const words = fold(query).split(/\s+/).filter(Boolean);
  return (text) => words.every((word) => fold(text).includes(word));
}
