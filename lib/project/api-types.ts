/** The JSON that the routes under /api/v1 reply with. */
import type { Diagnostic } from "@/lib/schema/diagnostics";
import type { Role } from "./protocol";

export interface ProjectSummary {
  readonly id: string;
  readonly url: string;
  readonly name: string;
  readonly role: Role;
  readonly createdAt: string;
  readonly updatedAt: string;
  readonly trashedAt: string | null;
}

export interface FormatSummary {
  readonly id: string;
  readonly label: string;
  readonly read: boolean;
  readonly write: boolean;
  readonly extensions: readonly string[];
  readonly options: readonly { id: string; label: string; choices?: readonly string[]; file?: true }[];
}

/** What a source holds, for a preview. */
export interface SchemaSummary {
  readonly tables: readonly { readonly key: string; readonly columns: number }[];
  readonly references: number;
  readonly indexes: number;
  readonly enums: number;
  readonly views: number;
  /** Domains, sequences, functions, triggers and the like. */
  readonly others: number;
}

export interface ConvertReply {
  /** The source's format, as given or detected. */
  readonly from: string;
  readonly files: readonly { name: string; content: string; encoding?: "base64" }[];
  readonly diagnostics: readonly Diagnostic[];
  readonly summary: SchemaSummary;
  /** Where the source's own diagram has its nodes, by node id. Absent when it has none. */
  readonly positions?: readonly (readonly [string, { readonly x: number; readonly y: number }])[];
}

export interface IntrospectReply {
  readonly dbml: string;
  readonly diagnostics: readonly Diagnostic[];
  readonly summary: SchemaSummary;
}

/** `application/problem+json`. */
export interface Problem {
  readonly title: string;
  readonly status: number;
  readonly detail: string;
  readonly code: string;
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
  readonly diagnostics?: readonly Diagnostic[];
}
