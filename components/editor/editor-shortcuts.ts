export const EDITOR_SHORTCUTS: readonly { label: string; keys: string }[] = [];
