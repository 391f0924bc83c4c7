import { Eye, EyeOff } from "lucide-react";
import { useId, useState, useSyncExternalStore, type ComponentProps } from "react";
import { Button, IconButton } from "@/components/ui/button";
import { Field, Input } from "@/components/ui/field";
import { MAX_NAME_LENGTH, MAX_PASSWORD_LENGTH, MIN_PASSWORD_LENGTH } from "@/lib/project/account";

export function NameField(props: ComponentProps<"input">) {
  return (
    <Field label="Name" className="flex-1">
      <Input name="name" required maxLength={MAX_NAME_LENGTH} autoComplete="name" {...props} />
    </Field>
  );
}

export function EmailField(props: ComponentProps<"input">) {
  return (
    <Field label="Email">
      <Input name="email" type="email" required autoComplete="username" {...props} />
    </Field>
  );
}

/** It has no `maxLength`, which would cut a pasted password short without a word. */
export function PasswordField({ label, name, isNew }: { label: string; name: string; isNew?: boolean }) {
  const [shown, setShown] = useState(false);
  const hint = useId();
  return (
    <div className="relative">
      <Field label={label}>
        <Input
          name={name}
          type={shown ? "text" : "password"}
          required
          autoComplete={isNew ? "new-password" : "current-password"}
          {...(isNew && { minLength: MIN_PASSWORD_LENGTH, "aria-describedby": hint })}
          className="pr-8"
        />
      </Field>
      <IconButton
        small
        label={shown ? "Hide" : "Show"}
        icon={shown ? EyeOff : Eye}
        onClick={() => setShown(!shown)}
        className="absolute top-6 right-1"
      />
      {isNew && (
        <p id={hint} className="mt-1 text-xs text-muted">
          {MIN_PASSWORD_LENGTH} to {MAX_PASSWORD_LENGTH} characters.
        </p>
      )}
    </div>
  );
}

const neverChanges = () => () => {};

/** Disabled until the page's script runs. Before that, the browser would put the password in the address. */
export function Submit(props: ComponentProps<typeof Button>) {
  const awake = useSyncExternalStore(
    neverChanges,
    () => true,
    () => false,
  );
  return <Button type="submit" {...props} disabled={!awake} />;
}
