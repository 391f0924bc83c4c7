import { Field, Textarea } from "@/components/ui/field";
import { Segmented, Select } from "@/components/ui/select";
import { useRequest } from "@/components/ui/use-request";
import { isConnectionString } from "@/lib/engines/connection/connection-string";
import { listFormats } from "@/lib/workspace/api";
import { ENCODINGS } from "../encodings";
import { ConnectionInput } from "./connection-input";
import { FileZone } from "./file-zone";
import { SchemasInput } from "./schemas-input";
import type { Source } from "./source";

const KINDS = [
  { value: "files", label: "Files" },
  { value: "text", label: "Paste" },
  { value: "database", label: "Connect" },
] as const;

const DETECT = "detect";

interface SourceFormProps {
  source: Source;
  /** Files are being held over the page. */
  isOver: boolean;
  onChange: (source: Source) => void;
  /** Changes the source and reads it at once. */
  onRead: (source: Source) => void;
}

export function SourceForm({ source, isOver, onChange, onRead }: SourceFormProps) {
  // A connection string in the wrong tab would show its password.
  const setText = (text: string, wasPasted: boolean) =>
    onChange(
      wasPasted && isConnectionString(text)
        ? { ...source, kind: "database", connection: text.trim() }
        : { ...source, text },
    );
  return (
    <>
      <Segmented
        label="Source"
        value={source.kind}
        choices={KINDS}
        onChange={(kind) => onChange({ ...source, kind })}
        className="self-start"
      />
      {source.kind === "files" && (
        <FileZone
          files={source.files}
          isOver={isOver}
          onChoose={(files) => onRead({ ...source, files, encoding: undefined })}
        />
      )}
      {source.kind === "text" && (
        <Textarea
          aria-label="Text to import"
          placeholder="Paste SQL, DBML, Mermaid, an ORM’s models or another schema file"
          spellCheck={false}
          wrap="off"
          value={source.text}
          onChange={({ target: { value } }) => setText(value, value.length > source.text.length + 1)}
          onKeyDown={(event) => event.key === "Enter" && (event.ctrlKey || event.metaKey) && onRead(source)}
          className="h-52 shrink-0 font-mono text-xs"
        />
      )}
      {source.kind === "database" && (
        <form
          onSubmit={(event) => {
            event.preventDefault();
            onRead(source);
          }}
        >
          <ConnectionInput
            value={source.connection}
            onChange={(connection) => onChange({ ...source, connection })}
          />
          <SchemasInput value={source.schemas} onChange={(schemas) => onChange({ ...source, schemas })} />
        </form>
      )}
    </>
  );
}

interface ReadingOptionsProps {
  source: Source;
  /** The format in which the source was read. */
  readAs?: string;
  asksEncoding: boolean;
  onChange: (source: Source) => void;
}

export function ReadingOptions({ source, readAs, asksEncoding, onChange }: ReadingOptionsProps) {
  const formats = useRequest(listFormats).value?.filter(({ read }) => read) ?? [];
  if (source.kind === "database") return null;
  const detected = source.from ? undefined : formats.find(({ id }) => id === readAs);
  const orDetect = (value: string) => (value === DETECT ? undefined : value);
  return (
    <>
      <Field label="Format" className="w-52">
        <Select
          label="Format"
          value={source.from ?? DETECT}
          choices={[
            { value: DETECT, label: detected ? `${detected.label} (detected)` : "Detect automatically" },
            ...formats.map(({ id, label }) => ({ value: id, label })),
          ]}
          onChange={(from) => onChange({ ...source, from: orDetect(from) })}
        />
      </Field>
      {source.kind === "files" && (asksEncoding || source.encoding) && (
        <Field label="Encoding" className="w-64">
          <Select
            label="Encoding"
            value={source.encoding ?? DETECT}
            choices={[{ value: DETECT, label: "Detect automatically" }, ...ENCODINGS]}
            onChange={(encoding) => onChange({ ...source, encoding: orDetect(encoding) })}
          />
        </Field>
      )}
    </>
  );
}
