import { Field } from "@/components/ui/field";
import { Select } from "@/components/ui/select";
import type { ReadingOptions } from "@/lib/data-check/request";
import { ENCODINGS } from "../encodings";

const UNSET = "unset";
const DATE_ORDERS = [
  { value: "dmy", label: "Day first (31/12/2024)" },
  { value: "mdy", label: "Month first (12/31/2024)" },
] as const;
const DECIMALS = [
  { value: "point", label: "Point (1,234.5)" },
  { value: "comma", label: "Comma (1.234,5)" },
] as const;
/** Each value is the list itself, with spaces between its items. */
const MISSING = [
  { value: " ", label: "Empty cells only" },
  { value: "NA", label: "Empty or NA" },
  { value: "NULL \\N", label: "Empty, NULL or \\N" },
  { value: "NA N/A #N/A NULL \\N", label: "All those, or N/A" },
];

interface OptionProps<Value> {
  label: string;
  unset: string;
  value: Value | undefined;
  choices: readonly { value: Value; label: string }[];
  onChange: (value: Value | undefined) => void;
}

function Option<Value extends string>({ label, unset, value, choices, onChange }: OptionProps<Value>) {
  return (
    <Field label={label}>
      <Select<Value | typeof UNSET>
        label={label}
        value={value ?? UNSET}
        choices={[{ value: UNSET, label: unset }, ...choices]}
        onChange={(chosen) => onChange(chosen === UNSET ? undefined : chosen)}
      />
    </Field>
  );
}

/** What a file does not say of itself. */
export function ReadingFields({
  options,
  onChange,
}: {
  options: ReadingOptions;
  onChange: (options: ReadingOptions) => void;
}) {
  return (
    <div className="grid shrink-0 grid-cols-2 gap-3 md:grid-cols-4">
      <Option
        label="Encoding"
        unset="Unicode"
        value={options.encoding}
        choices={ENCODINGS}
        onChange={(encoding) => onChange({ ...options, encoding })}
      />
      <Option
        label="Date order"
        unset="Year first (2024-12-31)"
        value={options.dateOrder}
        choices={DATE_ORDERS}
        onChange={(dateOrder) => onChange({ ...options, dateOrder })}
      />
      <Option
        label="Decimal mark"
        unset="Plain (1234.5)"
        value={options.decimal}
        choices={DECIMALS}
        onChange={(decimal) => onChange({ ...options, decimal })}
      />
      <Option
        label="Missing values"
        unset="By the column’s type"
        value={options.missing?.join(" ")}
        choices={MISSING}
        onChange={(marks) => onChange({ ...options, missing: marks?.split(" ") })}
      />
    </div>
  );
}
