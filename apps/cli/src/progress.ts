import type { Progress } from '@acr3901/memory-cards';

export interface ProgressBar {
  update(progress: Progress): void;
  clear(): void;
}

/** Draws on a terminal only, and only work that takes more than a few commands. */
export function progressBar(): ProgressBar {
  let shown = '';
  return {
    update({ phase, done, total }) {
      if (!process.stderr.isTTY || total <= (phase === 'read' ? 512 : 64)) return;
      const width = Math.max(5, Math.min(40, (process.stderr.columns || 80) - 35));
      const percent = Math.floor((100 * done) / total);
      const bar = '#'.repeat(Math.floor((width * percent) / 100)).padEnd(width, '-');
      const line = `${phase === 'read' ? 'Reading' : 'Writing'} [${bar}] ${percent}% of ${total} bytes`;
      if (line !== shown) process.stderr.write(`\r${line}\x1b[K`);
      shown = line;
    },
    clear() {
      if (shown) process.stderr.write('\r\x1b[K');
      shown = '';
    },
  };
}
