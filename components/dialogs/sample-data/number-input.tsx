import clsx from "clsx";
import type { ComponentProps } from "react";
import { Input } from "@/components/ui/field";

interface NumberInputProps extends Omit<ComponentProps<"input">, "value" | "onChange"> {
  value: number | undefined;
  onChange: (value: number | undefined) => void;
}

/** A whole number, or nothing for the default that its placeholder shows. */
export function NumberInput({ value, onChange, className, ...props }: NumberInputProps) {
  return (
    <Input
      {...props}
      inputMode="numeric"
      className={clsx("tabular-nums", className)}
      value={value ?? ""}
      onChange={({ target }) => {
        const digits = target.value.replace(/\D/g, "").slice(0, 9);
        onChange(digits ? Number(digits) : undefined);
      }}
    />
  );
}
