import type { z } from "zod";
import { decodeFile, refuseUndecodedText } from "@/lib/formats/input/decode";
import { Refusal } from "../refusal";
import { refuseOversize } from "./body-limit";

/** A body up to this size is dealt with on the spot, so that it never waits behind a conversion. */
export const SMALL_BODY_BYTES = 64 * 1024;

/** The gateway has checked Content-Length, but a body that is sent in chunks has none. */
export async function readBytes(request: Request): Promise<Uint8Array<ArrayBuffer>> {
  const reader = request.body?.getReader();
  // Filled as the chunks come, since joining them at the end would hold up the thread.
  let bytes = Buffer.allocUnsafeSlow(Number(request.headers.get("content-length")) || 0);
  let size = 0;
  for (let read = await reader?.read(); read?.value; read = await reader?.read()) {
    size += read.value.length;
    const refusal = refuseOversize(size, request.headers.get("content-type"));
    if (refusal) {
      // Cancelling would close the connection before the client has read the refusal.
      void discard(reader!);
      throw refusal;
    }
    if (size > bytes.length) bytes = Buffer.concat([bytes], 2 * size);
    bytes.set(read.value, size - read.value.length);
  }
  // A longer buffer would be sent to another thread whole.
  return size === bytes.length ? bytes : Buffer.from(bytes.subarray(0, size));
}

async function discard(reader: ReadableStreamDefaultReader): Promise<void> {
  const isOver = () => reader.read().then(({ done }) => done, Boolean);
  while (!(await isOver()));
}

export function encodingOf(request: Request): string | undefined {
  const charset = /;\s*charset="?([^";\s]+)/i.exec(request.headers.get("content-type") ?? "")?.[1];
  // Many clients claim UTF-8 for whatever they send, which must not overrule what a file itself declares.
  return (
    new URL(request.url).searchParams.get("encoding") ||
    (/^utf-?8$/i.test(charset ?? "") ? undefined : charset)
  );
}

/** A request's body, in a form that can go to another thread. */
export interface Body {
  readonly bytes: Uint8Array;
  readonly encoding?: string;
}

export const readBody = async (request: Request): Promise<Body> => ({
  bytes: await readBytes(request),
  encoding: encodingOf(request),
});

/** With LF line ends, in whichever encoding it was saved. */
async function textOf({ bytes, encoding }: Body, name: string): Promise<string> {
  const file = await decodeFile({ name, bytes }, encoding);
  refuseUndecodedText([file], () => file.text);
  return file.text;
}

export const readText = async (request: Request, name: string) => textOf(await readBody(request), name);

export const readJson = async <Shape>(request: Request, shape: z.ZodType<Shape>) =>
  jsonOf(await readBody(request), shape);

/** An empty body counts as `{}`. */
export async function jsonOf<Shape>(body: Body, shape: z.ZodType<Shape>): Promise<Shape> {
  const text = await textOf(body, "body");
  let json: unknown;
  try {
    json = JSON.parse(text.trim() || "{}");
  } catch {
    // The parser's own message quotes the body, which may hold a password.
    throw new Refusal(400, "bad-json", "The body is not valid JSON.");
  }
  const { data, error } = shape.safeParse(json);
  if (!error) return data;
  const { path, message } = error.issues[0]!;
  throw new Refusal(
    400,
    "bad-request",
    `${path.length > 0 ? `"${path.join(".")}"` : "The body"}: ${message}.`,
  );
}
