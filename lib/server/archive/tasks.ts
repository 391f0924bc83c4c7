export const ARCHIVE_TASKS = {};
