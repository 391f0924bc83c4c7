/** MD5 (RFC 1321), which a browser's own cryptography lacks. It makes ids here, and guards nothing. */

const SHIFTS = [7, 12, 17, 22, 5, 9, 14, 20, 4, 11, 16, 23, 6, 10, 15, 21];
const SINES = Int32Array.from({ length: 64 }, (_, at) => Math.floor(Math.abs(Math.sin(at + 1)) * 2 ** 32));
const encoder = new TextEncoder();
let scratch = new Uint8Array(1024);
let view = new DataView(scratch.buffer);

/** The first eight hexadecimal digits of the digest of the text's UTF-8. */
export function shortMd5(text: string): string {
  if (scratch.length < 3 * text.length + 72)
    view = new DataView((scratch = new Uint8Array(6 * text.length + 72)).buffer);
  const { written } = encoder.encodeInto(text, scratch);
  const end = (((written + 8) >> 6) + 1) << 6;
  scratch.fill(0, written, end)[written] = 0x80;
  view.setUint32(end - 8, written * 8, true);

  let [a0, b0, c0, d0] = [0x67452301, 0xefcdab89 | 0, 0x98badcfe | 0, 0x10325476];
  for (let block = 0; block < end; block += 64) {
    let [a, b, c, d] = [a0, b0, c0, d0];
    for (let step = 0; step < 64; step++) {
      const round = step >> 4;
      const mixed =
        round === 0
          ? (b & c) | (~b & d)
          : round === 1
            ? (d & b) | (~d & c)
            : round === 2
              ? b ^ c ^ d
              : c ^ (b | ~d);
      const word =
        (round === 0 ? step : round === 1 ? 5 * step + 1 : round === 2 ? 3 * step + 5 : 7 * step) & 15;
      const sum = (a + mixed + SINES[step]! + view.getInt32(block + 4 * word, true)) | 0;
      const shift = SHIFTS[4 * round + (step & 3)]!;
      a = d;
      d = c;
      c = b;
      b = (b + ((sum << shift) | (sum >>> (32 - shift)))) | 0;
    }
    [a0, b0, c0, d0] = [(a0 + a) | 0, (b0 + b) | 0, (c0 + c) | 0, (d0 + d) | 0];
  }
  view.setInt32(0, a0, true);
  return view.getUint32(0).toString(16).padStart(8, "0");
}
