const WIDTH = 30;
const QUIET_SECONDS = 5;

/** A bar on a terminal; elsewhere a line now and then. It goes to standard error. */
export function progressBar(what: string): { update(done: number, planned: number): void; close(): void } {
  const { stderr } = process;
  const start = performance.now();
  let shown = stderr.isTTY ? 0 : start;
  return {
    update(done, planned) {
      const now = performance.now();
      if (now - shown < (stderr.isTTY ? 100 : 1000 * QUIET_SECONDS)) return;
      shown = now;
      const filled = Math.round((WIDTH * done) / planned);
      const left = Math.ceil((((now - start) / 1000) * (planned - done)) / done);
      const line = `[${'#'.repeat(filled).padEnd(WIDTH, '.')}] ${done} of ${planned} ${what}, ${left} s left`;
      stderr.write(stderr.isTTY ? `\x1b[K${line}\r` : `${line}\n`);
    },
    close() {
      if (stderr.isTTY) stderr.write('\x1b[K');
    },
  };
}
