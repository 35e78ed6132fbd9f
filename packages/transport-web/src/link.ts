import { Acr3901Error, type CallOptions, GATT, type GattLink } from '@acr3901/types';

type Name = keyof typeof GATT.characteristics;

// A page has one connection to a device. Two links on it would mix their packets.
const inUse = new WeakSet<BluetoothDevice>();
// Just after the page disconnects or cancels, Chromium hands back the connection that is still
// ending. Nothing says when it has ended, and a call caught by the end can wedge the page's Bluetooth.
const resting = new WeakMap<BluetoothDevice, Promise<void>>();
const REST_TIME = 1000;

const copy = ({ buffer, byteOffset, byteLength }: DataView): Uint8Array =>
  new Uint8Array(buffer, byteOffset, byteLength).slice();

function explain(action: string, cause: Error, name: string): Acr3901Error {
  if (cause instanceof Acr3901Error) return cause;
  const message = `Could not ${action}: ${cause.message}`;
  if (cause.name === 'NotFoundError') {
    return new Acr3901Error('UNSUPPORTED', `${message} Is ${name} an ACR3901U-S1?`, { cause });
  }
  const advice = 'Check that the reader is on and in range. It may need pairing.';
  return new Acr3901Error('UNAVAILABLE', `${message} ${advice}`, { cause });
}

/** Each link discovers afresh, because the browser voids its GATT objects at every disconnection. */
export async function openLink(
  device: BluetoothDevice,
  gatt: BluetoothRemoteGATTServer,
  { signal, timeout = 30_000 }: CallOptions = {},
): Promise<GattLink> {
  const aborted = (): Acr3901Error =>
    new Acr3901Error('ABORTED', 'The call was aborted.', { cause: signal?.reason });
  if (signal?.aborted) throw aborted();
  if (inUse.has(device)) {
    throw new Acr3901Error('UNAVAILABLE', 'This page already has the reader. Close it first.');
  }
  inUse.add(device);

  const listening = new AbortController();
  const found: { [name in Name]?: BluetoothRemoteGATTCharacteristic } = {};
  let queue: Promise<unknown> = Promise.resolve();
  let failure: Acr3901Error | undefined;
  let interrupt: ((error: Acr3901Error) => void) | undefined;
  let reading: Name | undefined;
  let connecting: boolean | undefined;
  let settle: (cause?: Error) => void;
  const closed = new Promise<Error | undefined>((resolve) => {
    settle = resolve;
  });

  function end(cause?: Acr3901Error): void {
    if (failure) return;
    failure = cause ?? new Acr3901Error('DISCONNECTED', 'The link is closed.');
    listening.abort();
    interrupt?.(failure);
    inUse.delete(device);
    if (gatt.connected || connecting) {
      resting.set(device, new Promise((over) => setTimeout(over, REST_TIME)));
    }
    // This also cancels a connection that is still being made.
    gatt.disconnect();
    settle(cause);
  }

  /** One at a time: Android refuses a GATT operation while another is under way. */
  function run<T>(action: string, work: () => Promise<T>, vital?: boolean): Promise<T> {
    const result = queue.then(async () => {
      if (failure) throw failure;
      const timer = setTimeout(
        () =>
          end(
            new Acr3901Error(
              'TIMEOUT',
              `Could not ${action} in time. Check that the reader is on and in range.`,
            ),
          ),
        Math.min(timeout, 2 ** 31 - 1),
      );
      try {
        return await new Promise<T>((resolve, reject) => {
          interrupt = reject;
          work().then(resolve, reject);
        });
      } catch (cause) {
        const error = explain(action, cause as Error, device.name ?? 'this');
        if (vital) end(error);
        throw error;
      } finally {
        clearTimeout(timer);
      }
    });
    queue = result.catch(() => {});
    return result;
  }

  async function find(name: Name): Promise<BluetoothRemoteGATTCharacteristic> {
    const { service, uuid } = GATT.characteristics[name];
    found[name] ??= await (await gatt.getPrimaryService(GATT.services[service])).getCharacteristic(
      uuid,
    );
    // An operation that outlived its link must not act on the next one.
    if (failure) throw failure;
    return found[name];
  }

  const abort = (): void => end(aborted());
  signal?.addEventListener('abort', abort);
  await run(
    'connect',
    async () => {
      await resting.get(device);
      connecting = !failure;
      if (connecting) await gatt.connect();
      connecting = false;
      if (failure) {
        // Some platforms finish a connection that was cancelled.
        if (!inUse.has(device)) gatt.disconnect();
        return;
      }
      device.addEventListener(
        'gattserverdisconnected',
        () => end(new Acr3901Error('DISCONNECTED', 'Check that the reader is on and in range.')),
        { signal: listening.signal },
      );
      await find('command');
    },
    true,
  ).finally(() => signal?.removeEventListener('abort', abort));

  return {
    id: device.id,
    name: device.name ?? undefined,
    closed,
    close: async () => end(),
    async write(packet) {
      if (packet.length > GATT.packetSize) {
        throw new Acr3901Error('INVALID_ARGUMENT', 'A packet has 20 bytes at most.');
      }
      const bytes = new Uint8Array(packet);
      // Vital: after a lost packet the reader would take the next command for the rest of this one.
      return run(
        'write',
        async () => (await find('command')).writeValueWithoutResponse(bytes),
        true,
      );
    },
    read: (from) =>
      run(`read the ${from}`, async () => {
        const characteristic = await find(from);
        reading = from;
        try {
          return copy(await characteristic.readValue());
        } finally {
          reading = undefined;
        }
      }),
    subscribe: (to, listener) =>
      run(`subscribe to the ${to}`, async () => {
        const characteristic = await find(to);
        // The browser reports a read as a change too.
        const notify = (): unknown =>
          reading !== to && characteristic.value && listener(copy(characteristic.value));
        characteristic.addEventListener('characteristicvaluechanged', notify, {
          signal: listening.signal,
        });
        await characteristic.startNotifications().catch((cause: Error) => {
          characteristic.removeEventListener('characteristicvaluechanged', notify);
          throw cause;
        });
      }),
  };
}
