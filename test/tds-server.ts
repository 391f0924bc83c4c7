/** As much of SQL Server's protocol, [MS-TDS], as a login and a SELECT take. */
import type { Socket } from "node:net";
import { Duplex } from "node:stream";
import { TLSSocket } from "node:tls";
import { listen } from "./listener";

type Row = Record<string, string | number | boolean | null | undefined>;

interface TdsOptions {
  readonly tls?: { readonly key: string; readonly cert: string };
  /** The tokens with which a login is answered. Without them, it is let in. */
  readonly login?: readonly Buffer[];
  /** The rows for a SELECT, or the tokens to answer it with. */
  readonly select?: (sql: string) => readonly Row[] | Buffer;
  /** The refusal of a batch that is not a SELECT, if there is to be one. */
  readonly change?: (sql: string) => Buffer | undefined;
}

const PACKET = { batch: 0x01, reply: 0x04, login: 0x10, prelogin: 0x12 };
const PAYLOAD_BYTES = 4088;

const int = (bytes: number, value: number) => {
  const buffer = Buffer.alloc(bytes);
  buffer.writeUIntLE(value, 0, Math.min(bytes, 6));
  return buffer;
};
const join = (...parts: (Buffer | number[])[]) => Buffer.concat(parts.map((part) => Buffer.from(part)));
const text = (lengthBytes: number, value: string) =>
  join(int(lengthBytes, value.length), Buffer.from(value, "utf16le"));
const token = (type: number, body: Buffer) => join([type], int(2, body.length), body);

const DONE = join([0xfd], int(12, 0));
const LOGIN_ACK = token(0xad, join([1, 0x74, 0, 0, 4], text(1, "Mock"), [16, 0, 0, 0]));

export const refusal = (number: number, message: string) =>
  token(0xaa, join(int(4, number), [1, 14], text(2, message), text(1, ""), text(1, ""), int(4, 1)));

export function redirect(host: string, port: number): Buffer {
  const route = join([0], int(2, port), text(2, host));
  return join(LOGIN_ACK, token(0xe3, join([20], int(2, route.length), route, int(2, 0))));
}

/** Has the columns that the statement names, as bit, float or nvarchar. What a row leaves out is null. */
function resultSet(sql: string, rows: readonly Row[]): Buffer {
  const columns = Array.from(sql.matchAll(/ AS \[(\w+)\]/g), ([, name = ""]) => {
    const type = typeof rows.find((row) => row[name] !== undefined && row[name] !== null)?.[name];
    const info =
      type === "boolean"
        ? [0x68, 1]
        : type === "number"
          ? [0x6d, 8]
          : [0xe7, 0x40, 0x1f, 9, 4, 0xd0, 0, 0x34];
    return { name, info, isText: info[0] === 0xe7 };
  });
  const cell = (value: Row[string], isText: boolean) => {
    if (value === undefined || value === null) return isText ? [0xff, 0xff] : [0];
    if (typeof value === "string") return join(int(2, value.length * 2), Buffer.from(value, "utf16le"));
    return typeof value === "boolean"
      ? [1, Number(value)]
      : join([8], Buffer.from(Float64Array.of(value).buffer));
  };
  return join(
    join(
      [0x81],
      int(2, columns.length),
      ...columns.map(({ name, info }) => join(int(4, 0), [1, 0], info, text(1, name))),
    ),
    ...rows.map((row) => join([0xd1], ...columns.map(({ name, isText }) => cell(row[name], isText)))),
  );
}

function send(stream: Duplex, type: number, message: Buffer): void {
  for (let at = 0; at < message.length; at += PAYLOAD_BYTES) {
    const payload = message.subarray(at, at + PAYLOAD_BYTES);
    const isLast = at + PAYLOAD_BYTES >= message.length;
    stream.write(join([type, Number(isLast)], int(2, payload.length + 8).reverse(), int(4, 0), payload));
  }
}

/** Puts packets together into messages. */
function reader(onMessage: (type: number, message: Buffer) => void): (chunk: Buffer) => void {
  let pending: Buffer = Buffer.alloc(0);
  const payloads: Buffer[] = [];
  return (chunk) => {
    pending = join(pending, chunk);
    while (pending.length >= 8 && pending.length >= pending.readUInt16BE(2)) {
      const packet = pending.subarray(0, pending.readUInt16BE(2));
      pending = pending.subarray(packet.length);
      payloads.push(packet.subarray(8));
      if (packet[1]! & 1) onMessage(packet[0]!, Buffer.concat(payloads.splice(0)));
    }
  };
}

/** The handshake travels inside packets, and after it the packets travel inside TLS. */
function startTls(socket: Socket, tls: NonNullable<TdsOptions["tls"]>): TLSSocket {
  const APPLICATION_DATA = 0x17;
  let isSpeaking = false;
  const carrier = new Duplex({
    read() {},
    write(chunk: Buffer, _, done) {
      isSpeaking ||= chunk[0] === APPLICATION_DATA;
      if (isSpeaking) socket.write(chunk);
      else send(socket, PACKET.prelogin, chunk);
      done();
    },
  });
  const unwrap = reader((_, message) => carrier.push(message));
  let isShaken = false;
  socket
    .removeAllListeners("data")
    .on("data", (chunk: Buffer) => (isShaken ? carrier.push(chunk) : unwrap(chunk)));
  return new TLSSocket(carrier, { ...tls, isServer: true })
    .on("secure", () => (isShaken = true))
    .on("error", () => {});
}

/** Listens until the test ends. `logins` and `batches` record what it is sent. */
export async function startTds({ tls, login = [LOGIN_ACK], select = () => [], change }: TdsOptions = {}) {
  const logins: { user: string; database: string; isEncrypted: boolean }[] = [];
  const batches: string[] = [];
  const serve = (stream: Duplex) =>
    reader((type, message) => {
      if (type === PACKET.prelogin) {
        const [ON, NOT_SUPPORTED] = [1, 2];
        // The second option of the driver's is its wish for encryption.
        const encrypts = tls && message[message.readUInt16BE(6)] === ON;
        const options = [0, 0, 11, 0, 6, 1, 0, 17, 0, 1, 0xff];
        send(stream, PACKET.reply, join(options, [16, 0, 0, 0, 0, 0], [encrypts ? ON : NOT_SUPPORTED]));
        const secure = encrypts && startTls(stream as Socket, tls);
        if (secure) secure.on("data", serve(secure));
      } else if (type === PACKET.login) {
        const field = (at: number) =>
          message.toString(
            "utf16le",
            message.readUInt16LE(at),
            message.readUInt16LE(at) + 2 * message.readUInt16LE(at + 2),
          );
        logins.push({ user: field(40), database: field(68), isEncrypted: stream instanceof TLSSocket });
        send(stream, PACKET.reply, join(...login, DONE));
      } else if (type === PACKET.batch) {
        const sql = message.toString("utf16le", message.readUInt32LE(0));
        batches.push(sql);
        const answer = sql.startsWith("SELECT") ? select(sql) : (change?.(sql) ?? Buffer.alloc(0));
        send(stream, PACKET.reply, join(Buffer.isBuffer(answer) ? answer : resultSet(sql, answer), DONE));
      }
    });
  const port = await listen((socket) => socket.on("data", serve(socket)));
  return { port, logins, batches };
}
