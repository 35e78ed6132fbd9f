import { Acr3901Error } from '@acr3901/reader';
import { useEffect, useRef, useState } from 'react';
import { type Reading, read, type Source } from './read';

export type State =
  | { kind: 'idle' }
  | { kind: 'busy'; step: string }
  | { kind: 'done'; reading: Reading; simulated: boolean }
  | { kind: 'failed'; problem: string; remedy?: string };

/** By `reason`, where the SDK's own remedy is addressed to a programmer. */
const REMEDIES: Record<string, string | undefined> = {
  'key-barred': "Enter this reader's own key.",
  'another-reader': 'Wake your own reader. If this one is yours, enter its name.',
};

function failed(error: unknown): State {
  if (!(error instanceof Acr3901Error)) return { kind: 'failed', problem: String(error) };
  if (error.code === 'ABORTED') return { kind: 'idle' };
  const remedy = REMEDIES[error.reason ?? ''] ?? error.remedy;
  return { kind: 'failed', problem: error.problem, remedy };
}

/** One reading at a time, which ends with the screen. */
export function useReading(): {
  state: State;
  start(source: Source): Promise<void>;
  cancel(): void;
} {
  const [state, setState] = useState<State>({ kind: 'idle' });
  const running = useRef<AbortController>(undefined);
  useEffect(() => () => running.current?.abort(), []);

  async function start(source: Source): Promise<void> {
    if (running.current) return;
    running.current = new AbortController();
    try {
      const reading = await read(source, running.current.signal, (step) =>
        setState({ kind: 'busy', step }),
      );
      setState({ kind: 'done', reading, simulated: 'specimen' in source });
    } catch (error) {
      setState(failed(error));
    } finally {
      running.current = undefined;
    }
  }

  return { state, start, cancel: () => running.current?.abort() };
}
