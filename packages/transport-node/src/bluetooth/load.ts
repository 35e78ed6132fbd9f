import type { EventEmitter } from 'node:events';
import { createRequire } from 'node:module';
import type { Noble } from './noble.js';

/** A noble, and for our own a switch that says whether it may keep the process alive. */
export interface Stack {
  noble: Noble;
  setActive?(active: boolean): void;
}

/** Private parts of @abandonware/noble on Linux. Its version is pinned for their sake. */
interface Bindings extends EventEmitter {
  _hci?: Hci;
  _pendingConnectionUuid: string | null;
}

interface Hci {
  _socket: { start(): void; stop(): void; setFilter(filter: Buffer): void };
  _isDevUp: boolean | null;
  pollIsDevUp(): void;
  setSocketFilter(): void;
}

/** Makes an instance that nothing else in the process uses, so that we may pause it. */
export function loadNoble(): Stack {
  const create: () => Noble & { _bindings: Bindings } = createRequire(import.meta.url)(
    '@abandonware/noble/with-custom-binding',
  );
  const noble = create();
  const hci = noble._bindings._hci;
  if (!hci) return { noble };
  // An attempt that went with the adapter never ends, and noble would queue all others behind it.
  noble._bindings.on('stateChange', () => {
    noble._bindings._pendingConnectionUuid = null;
  });
  return { noble, setActive: pauseSwitch(hci) };
}

/** noble has no `stop()`: its socket and its once-a-second poll would hold the process for ever. */
function pauseSwitch(hci: Hci): (active: boolean) => void {
  const poll = hci.pollIsDevUp.bind(hci);
  let paused = false;
  let pollSkipped = false;
  hci.pollIsDevUp = (): void => {
    pollSkipped = paused;
    if (!paused) poll();
  };
  return (active) => {
    if (paused !== active) return;
    paused = !active;
    if (paused) {
      // Otherwise the kernel would queue other programs' traffic, to be taken for news later.
      hci._socket.setFilter(Buffer.alloc(16));
      hci._socket.stop();
    } else {
      hci.setSocketFilter();
      hci._socket.start();
      if (!pollSkipped) return;
      // The adapter may have been off and on unseen, so noble must set it up again.
      hci._isDevUp = null;
      hci.pollIsDevUp();
    }
  };
}

/**
 * Starts the bindings. They add a SIGINT listener that exits with status 1 over the head of the
 * program's own, so it is exchanged for one that acts only when the program has none.
 */
export function startNoble(noble: Noble): void {
  const before = process.listeners('SIGINT');
  try {
    void noble.state;
  } finally {
    const added = process.listeners('SIGINT').filter((listener) => !before.includes(listener));
    for (const listener of added) process.off('SIGINT', listener);
    if (added.length > 0 && !before.includes(exitUnlessHandled)) {
      process.prependOnceListener('SIGINT', exitUnlessHandled);
    }
  }
}

/** Dying of the signal would skip noble's 'exit' listener, which ends scans and connections. */
function exitUnlessHandled(): void {
  if (process.listenerCount('SIGINT') === 0) process.exit(130);
}
