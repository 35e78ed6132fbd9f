import { GCProfiler } from 'node:v8';
import { cpuTime } from '../measure.js';
import { liveBytes, usedBytes } from '../memory.js';

export interface Cost {
  /** Of CPU time. */
  milliseconds: number;
  /** The peak, garbage included. */
  bytes: number;
}

export type Work = () => unknown;

const SAMPLES = 5;
const SAMPLE_MILLISECONDS = 15;

async function timePerCall(work: Work): Promise<number> {
  const start = cpuTime();
  for (let calls = 1; ; calls *= 2) {
    for (let i = calls >> 1; i < calls; i++) await work();
    const milliseconds = cpuTime() - start;
    if (milliseconds >= SAMPLE_MILLISECONDS) return milliseconds / calls;
  }
}

/** Memory peaks just before a collection, or at the end. */
async function peakBytes(work: Work): Promise<number> {
  const profiler = new GCProfiler();
  const start = liveBytes();
  profiler.start();
  await work();
  const end = usedBytes();
  const peaks = profiler.stop().statistics.map(({ beforeGC: { heapStatistics } }) => {
    return heapStatistics.usedHeapSize + heapStatistics.externalMemory;
  });
  return Math.max(end, ...peaks) - start;
}

/** The best time of each contender, taken in turns so that load falls on all alike. */
export async function bestTimes(contenders: Work[]): Promise<number[]> {
  const best = contenders.map(() => Infinity);
  for (let sample = 0; sample < SAMPLES; sample++) {
    for (const [i, work] of contenders.entries())
      best[i] = Math.min(best[i], await timePerCall(work));
  }
  return best;
}

export async function costsOf(contenders: Work[]): Promise<Cost[]> {
  const costs: Cost[] = [];
  for (const [i, milliseconds] of (await bestTimes(contenders)).entries()) {
    // Twice, since the compiler's own work may fall into one.
    const bytes = Math.min(await peakBytes(contenders[i]), await peakBytes(contenders[i]));
    costs.push({ milliseconds, bytes });
  }
  return costs;
}
