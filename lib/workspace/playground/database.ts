/** One connection to a PGlite. It reads the protocol itself, so values stay as Postgres prints them. */
import type * as Pglite from "@electric-sql/pglite";

export const MAX_ROWS = 10_000;
const MAX_CHARACTERS = 20_000_000;
const MAX_NOTICES = 200;

export type Row = readonly (string | null)[];

export interface SqlError {
  readonly message: string;
  /** The SQLSTATE. */
  readonly code?: string;
  readonly detail?: string;
  readonly hint?: string;
  /** From 0, in UTF-16 units. */
  readonly offset?: number;
}

export interface Answer {
  /** Such as `UPDATE 3`. */
  readonly tag: string;
  /** Absent if the statement gives no rows. */
  readonly columns?: readonly { readonly name: string; readonly typeId: number }[];
  /** The first of `rowCount`. */
  readonly rows: readonly Row[];
  readonly rowCount: number;
  readonly notices: readonly string[];
  readonly error?: SqlError;
  readonly milliseconds: number;
}

export type TransactionState = "none" | "open" | "failed";

/** Postgres counts code points, from 1. */
const offsetIn = (sql: string, position: number) =>
  [...sql.slice(0, position * 2)].slice(0, position - 1).join("").length;

export class Database {
  transaction: TransactionState = "none";

  constructor(
    private readonly pglite: Pglite.PGlite,
    private readonly library: Pick<typeof Pglite, "messages" | "protocol">,
  ) {}

  /** Gives Postgres's refusal as part of the answer. It throws only if Postgres cannot go on. */
  async execute(sql: string, maxRows = MAX_ROWS): Promise<Answer> {
    const { messages, protocol } = this.library;
    const rows: Row[] = [];
    const notices: string[] = [];
    let [rowCount, characters, noticeCount] = [0, 0, 0];
    let tag: string | undefined;
    let columns: Answer["columns"];
    let error: SqlError | undefined;
    let isFatal = false;
    const addRow = (row: Row) => {
      if (rowCount++ >= maxRows || characters > MAX_CHARACTERS) return;
      rows.push(row);
      for (const value of row) characters += value?.length ?? 0;
    };
    const take = (message: unknown) => {
      if (message instanceof messages.DataRowMessage) addRow(message.fields);
      else if (message instanceof messages.RowDescriptionMessage)
        columns = message.fields.map(({ name, dataTypeID }) => ({ name, typeId: dataTypeID }));
      else if (message instanceof messages.CommandCompleteMessage) tag = message.text;
      else if (message instanceof messages.CopyDataMessage) {
        columns ??= [{ name: "copy", typeId: 0 }];
        addRow([new TextDecoder().decode(message.chunk).replace(/\n$/, "")]);
      } else if (message instanceof messages.NoticeMessage) {
        if (noticeCount++ < MAX_NOTICES) notices.push(`${message.severity}: ${message.message}`);
      } else if (message instanceof messages.ReadyForQueryMessage)
        this.transaction = message.status === "I" ? "none" : message.status === "T" ? "open" : "failed";
      else if (message instanceof messages.DatabaseError) {
        const { code, detail, hint, position, severity } = message;
        const offset = position ? offsetIn(sql, Number(position)) : undefined;
        error ??= { message: message.message, code, detail, hint, offset };
        isFatal ||= severity !== "ERROR";
      }
    };
    const parser = new protocol.Parser();
    const started = performance.now();
    await this.pglite.execProtocolRawStream(protocol.serialize.query(sql), {
      syncToFs: false,
      onRawData: (bytes) => parser.parse(bytes, take),
    });
    // PGlite swallows what its WebAssembly throws, as when the stack runs out, and then there is no answer at all.
    if (isFatal || (tag === undefined && !error))
      throw new Error(error?.message ?? "It ran out of stack or memory.");
    if (noticeCount > MAX_NOTICES) notices.push(`${noticeCount - MAX_NOTICES} more notices are left out.`);
    const milliseconds = performance.now() - started;
    return { tag: tag ?? "", columns, rows, rowCount, notices, error, milliseconds };
  }

  /** For a query of Crowfoot's own. */
  async rows(sql: string): Promise<readonly Row[]> {
    const { rows, error } = await this.execute(sql, Infinity);
    if (error) throw new Error(error.message);
    return rows;
  }

  /** The data folder, from which another Postgres can start. */
  async image(): Promise<Blob> {
    if (this.transaction === "none") await this.execute("CHECKPOINT");
    return this.pglite.dumpDataDir("none");
  }
}
