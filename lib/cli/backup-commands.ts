import type { Command } from "commander";
import type { Terminal } from "./terminal";

export function addBackupCommands(_program: Command, _terminal: Terminal): void {}
