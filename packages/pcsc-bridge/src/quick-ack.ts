import type { Socket } from 'node:net';

const IPPROTO_TCP = 6;
const TCP_QUICKACK = 12;

export type QuickAck = (socket: Socket) => void;

interface Koffi {
  load(library: null): { func(prototype: string): (...args: unknown[]) => unknown };
}

/** The name is no literal, so that no bundler tries to inline a native module. */
const importUnseen = (name: string): Promise<{ default: Koffi }> =>
  import(/* webpackIgnore: true */ /* @vite-ignore */ name);

/**
 * vpcd 3.3 writes a message's length and body separately, and Nagle's algorithm holds the body
 * until the length is acknowledged, which Linux puts off for 40 ms. The function returned sends
 * that acknowledgement now. Node has no call for it, so without koffi there is none.
 */
export async function loadQuickAck(): Promise<QuickAck | undefined> {
  if (process.platform !== 'linux') return undefined;
  const setsockopt = await importUnseen('koffi')
    .then(({ default: koffi }) =>
      koffi.load(null).func('int setsockopt(int, int, int, void *, uint32_t)'),
    )
    .catch(() => undefined);
  if (!setsockopt) return undefined;
  const on = Int32Array.of(1);
  return (socket) => {
    const fd = (socket as { _handle?: { fd?: number } })._handle?.fd ?? -1;
    if (fd >= 0) setsockopt(fd, IPPROTO_TCP, TCP_QUICKACK, on, on.byteLength);
  };
}
