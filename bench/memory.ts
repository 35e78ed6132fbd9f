import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

setFlagsFromString('--expose-gc');
const collect: () => void = runInNewContext('gc');

/** The heap and the buffers that it holds, garbage included. */
export function usedBytes(): number {
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}

/** What survives a collection. Buffers are freed in the background, so it takes two. */
export function liveBytes(): number {
  collect();
  collect();
  return usedBytes();
}
