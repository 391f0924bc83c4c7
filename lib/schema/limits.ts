export const MAX_UPLOAD_BYTES = 50 * 1024 * 1024;
export const MAX_TABLES = 20_000;
export const MAX_NESTING = 200;
