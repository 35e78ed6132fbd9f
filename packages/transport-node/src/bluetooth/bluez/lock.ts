import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { connect, createServer, type Socket } from 'node:net';
import { hasCode } from '@acr3901/types';
import { wait } from '@acr3901-internal/async/wait';
import { atMost, type Deadline, startDeadline } from '@acr3901-internal/link/deadline';
import { CONNECTING, readerBusy } from '@acr3901-internal/link/errors';

/** Enough for the holder to finish disconnecting. */
const WAIT_TIME = 5000;
/** A whole socket address. Node 20 pads a shorter one and Node 22 does not: two locks. */
const ADDRESS_SIZE = 108;

/** The function that lets go of the address, or `undefined` if it is taken. */
async function tryLock(address: string): Promise<(() => void) | undefined> {
  const waiting = new Set<Socket>();
  const server = createServer((socket) => waiting.add(socket.on('error', () => {}).unref()));
  try {
    await once(server.listen({ path: address, exclusive: true }).unref(), 'listening');
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EADDRINUSE') return undefined;
    // A sandbox may forbid listening. That must not keep its one program from the reader.
    return () => {};
  }
  return () => {
    server.close();
    for (const socket of waiting) socket.destroy();
  };
}

/**
 * Keeps other users of this package off a device until the returned function is called. bluetoothd
 * would give them all one connection, and two handshakes on it count as a wrong key. The lock is
 * an abstract socket, which the kernel frees however its process ends.
 */
export async function lockDevice(device: string, left: Deadline): Promise<() => void> {
  const hash = createHash('sha512').update(device).digest('hex');
  const address = `\0acr3901-${hash}`.slice(0, ADDRESS_SIZE);
  const deadline = startDeadline(atMost(WAIT_TIME, left(0.5)));
  while (true) {
    const release = await tryLock(address);
    if (release) return release;
    if (deadline().timeout === 0) throw readerBusy('a program on this computer');
    const holder = connect(address)
      .on('error', () => {})
      .resume();
    try {
      await wait(new Promise((resolve) => holder.on('close', resolve)), CONNECTING, deadline());
    } catch (error) {
      if (!hasCode(error, 'TIMEOUT')) throw error;
    } finally {
      holder.destroy();
    }
  }
}
