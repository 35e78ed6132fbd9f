// Loaded into the command, to write what it has cost to descriptor 3.
import { readFileSync, writeSync } from 'node:fs';

process.on('exit', () => {
  const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
  // On Linux, maxRSS starts at the size of the parent.
  const status = process.platform === 'linux' ? readFileSync('/proc/self/status', 'utf8') : '';
  const peak = Number(/VmHWM:\s*(\d+)/.exec(status)?.[1] ?? maxRSS);
  const milliseconds = (userCPUTime + systemCPUTime) / 1000;
  writeSync(3, JSON.stringify({ milliseconds, bytes: peak * 1024 }));
});
