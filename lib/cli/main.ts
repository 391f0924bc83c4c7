import { runCli } from "./program";

// A reader such as `head` may close the pipe once it has seen enough.
for (const stream of [process.stdout, process.stderr])
  stream.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code === "EPIPE") return;
    if (stream === process.stdout) console.error(`error: The result cannot be written: ${error.message}`);
    process.exit(2);
  });

void runCli(process.argv.slice(2), process).then(
  (exitCode) => (process.exitCode = exitCode),
  (fault: unknown) => {
    // Node's own status for this is 1, which scripts would take for findings.
    console.error(fault);
    process.exit(2);
  },
);
