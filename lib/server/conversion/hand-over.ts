const WORTH_HANDING_OVER_BYTES = 256 * 1024;

/**
 * The large buffers among these values, which can go to another thread without being copied. The sender is left
 * with empty ones. Copying megabytes would hold up everyone's typing for tens of milliseconds.
 */
export function largeBuffers(values: readonly unknown[]): ArrayBuffer[] {
  return values.flatMap((value) => {
    if (!(value instanceof Uint8Array) || !(value.buffer instanceof ArrayBuffer)) return [];
    const isWhole = value.byteLength === value.buffer.byteLength;
    return isWhole && value.byteLength >= WORTH_HANDING_OVER_BYTES ? value.buffer : [];
  });
}
