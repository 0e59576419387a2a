import fs from "node:fs";

/** About two and a half seconds in all. */
const pausesInMilliseconds = [10, 20, 40, 80, 160, 320, 640, 1280];

/** A container or WSL passes the first two on from a Windows drive. Elsewhere, EACCES means that a right is missing. */
const passingCodes = ["EPERM", "EBUSY", ...(process.platform === "win32" ? ["EACCES"] : [])];

function pause(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

/** On Windows, a rename fails for a moment while an editor or a virus scanner has the file open, so it is retried. */
export function renameFile(from: string, to: string): void {
  for (const milliseconds of pausesInMilliseconds) {
    try {
      return fs.renameSync(from, to);
    } catch (thrown) {
      if (!passingCodes.includes((thrown as NodeJS.ErrnoException).code ?? "")) throw thrown;
      pause(milliseconds);
    }
  }
  fs.renameSync(from, to);
}
