import type { EventEmitter } from 'node:events';
import { loadNative } from '../../native.js';
import { guardExit } from '../exit.js';
import type { Hci, Noble } from './api.js';
import { createError, installAdvice, type NobleName } from './errors.js';
import { pinAdapter, rawHci } from './hci.js';

/** How long an idle @stoprocent/noble runs on, so that the system's last callbacks find it alive. */
const STOP_DELAY = 500;

/** A noble, and for our own a switch that says whether it may keep the process alive. */
export interface Instance {
  noble: Noble;
  setActive?(active: boolean): void;
}

function create(name: NobleName): Noble {
  const advice = installAdvice(name);
  try {
    return name === '@stoprocent/noble'
      ? loadNative<{ withBindings(): Noble }>(name, advice).withBindings()
      : loadNative<() => Noble>(`${name}/with-custom-binding`, advice)();
  } catch (cause) {
    throw createError(name, cause);
  }
}

/**
 * Makes an instance that nothing else in the process uses, so that we may pause it. `onStop` is
 * told if it has been stopped for good instead.
 */
export function loadNoble(name: NobleName, onStop: () => void): Instance {
  const noble = create(name);
  if (noble.stop) return { noble, setActive: stopSwitch(noble, onStop) };
  const hci = rawHci(noble);
  const bindings = noble._bindings;
  if (!hci || !bindings) return { noble };
  pinAdapter(hci);
  // An attempt that went with the adapter never ends, and noble would queue all others behind it.
  bindings.on('stateChange', () => {
    bindings._pendingConnectionUuid = null;
  });
  return { noble, setActive: pauseSwitch(hci) };
}

/** @stoprocent/noble holds the process until `stop()`. */
function stopSwitch(noble: Noble, onStop: () => void): (active: boolean) => void {
  let timer: NodeJS.Timeout | undefined;
  return (active) => {
    clearTimeout(timer);
    if (active) return;
    timer = setTimeout(() => {
      onStop();
      try {
        noble.stop?.();
      } catch {
        // Bindings that never started throw, and hold nothing.
      }
    }, STOP_DELAY);
  };
}

/** @abandonware/noble has no `stop()`: its socket and its poll would hold the process for ever. */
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
      // Otherwise the kernel would queue other programs' traffic, to be taken for ours later.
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

/** Returns a function that removes the listeners added to `event` since, and counts them. */
function trackListeners(event: string): () => number {
  const emitter: EventEmitter = process;
  const before = emitter.listeners(event);
  return () => {
    const added = emitter.listeners(event).filter((listener) => !before.includes(listener));
    for (const listener of added) emitter.off(event, listener as () => void);
    return added.length;
  };
}

/**
 * Starts the bindings. They add a SIGINT listener that exits with status 1 over the head of the
 * program's own, so it is exchanged for one that acts only when the program has none.
 */
export function startNoble(noble: Noble): void {
  const removeSigint = trackListeners('SIGINT');
  const removeExit = trackListeners('exit');
  try {
    void noble.state;
  } catch (error) {
    // That of @stoprocent/noble would crash on what was never set up.
    removeExit();
    throw error;
  } finally {
    if (removeSigint() > 0) guardExit();
  }
}
