import { Acr3901Error, GATT, type GattLink } from '@acr3901/types';
import { wait } from '@acr3901-internal/async/wait';
import { type Advertisement, cleanName, plainId } from '@acr3901-internal/link/advertisement';
import type { Deadline } from '@acr3901-internal/link/deadline';
import { OperationQueue } from '@acr3901-internal/link/operation-queue';
import type { Connection } from './connection.js';
import type { Path } from './driver.js';
import { ignore, linkError, linkLost } from './errors.js';
import { sleep } from './pause.js';

/** Bluetooth's own limit for one request. It leaves time to answer a pairing prompt. */
const REQUEST_TIME = 30_000;

type Role = keyof typeof GATT.characteristics;

export interface LinkSettings {
  highPriority: boolean;
  writeInterval: number;
}

/** Finds the services of a connected device, and makes a link of it. A failure releases it. */
export async function openLink(
  connection: Connection,
  { id, name }: Advertisement,
  { highPriority, writeInterval }: LinkSettings,
  left: Deadline,
): Promise<GattLink> {
  const { peripheral } = connection;
  const life = new OperationQueue(linkError, () => connection.release());
  connection.onLost = (cause) => void life.end(linkLost(cause));
  const request = <Result>(what: string, start: () => Promise<Result>): Promise<Result> =>
    life.run(what, REQUEST_TIME, start);
  let services: string[] = [];
  let gap: Promise<void> | undefined;

  function pathOf(role: Role): Path {
    const { service, uuid } = GATT.characteristics[role];
    const wanted = GATT.services[service];
    if (services.some((one) => plainId(one) === plainId(wanted))) return [wanted, uuid];
    throw new Acr3901Error('UNSUPPORTED', `The device lacks the service ${wanted}.`, {
      remedy: 'Check that it is an ACR3901U-S1.',
    });
  }

  const what = "Reading the reader's services";
  const setUp = request(what, async () => {
    const found = await peripheral.discover();
    services = found.services;
    name = cleanName(name ?? found.name);
    pathOf('command');
    if (highPriority) await peripheral.requestHighPriority().catch(ignore);
  });
  await wait(setUp, what, left()).catch((error: unknown) => {
    void life.end();
    throw error;
  });

  return {
    id,
    name: name ?? undefined,
    closed: life.closed,
    close: () => life.end(),
    async write(packet) {
      if (packet.length > GATT.packetSize) {
        const message = `A packet holds at most ${GATT.packetSize} bytes, not ${packet.length}.`;
        throw new Acr3901Error('INVALID_ARGUMENT', message);
      }
      const copy = Uint8Array.from(packet);
      await request('Writing to the reader', async () => {
        await gap;
        life.check();
        await peripheral.write(pathOf('command'), copy);
        if (writeInterval > 0) gap = sleep(writeInterval);
      });
    },
    async read(from) {
      const path = pathOf(from);
      return request(`Reading "${from}"`, () => peripheral.read(path));
    },
    async subscribe(to, listener) {
      const path = pathOf(to);
      await request(`Subscribing to "${to}"`, () =>
        peripheral.subscribe(path, (value) => life.ended || listener(value)),
      );
    },
  };
}
