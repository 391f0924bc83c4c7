export const LANGUAGE_QUERIES = {};
