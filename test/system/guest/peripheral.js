// Runs in the guest: the simulated reader behind the real bluetoothd's ATT server and advertising.
// Its arguments name the adapter and any specimens. SIGUSR2 swaps the card for the next specimen.
import { isoCard, SimulatedReader } from '@acr3901/simulator';
import { createSpecimen } from '@acr3901/simulator/specimens';
import { GATT } from '@acr3901/types';
import { flagsOf } from '@acr3901-internal/testing/noble/flags.js';
import dbus from 'dbus-next';

const { Message, Variant } = dbus;
const CHARACTERISTIC = 'org.bluez.GattCharacteristic1';
const PROPERTIES = 'org.freedesktop.DBus.Properties';

const adapter = `/org/bluez/${process.argv[2]}`;
const specimens = process.argv.slice(3).map((name) => createSpecimen(name));
const reader = new SimulatedReader({ card: specimens.shift() ?? isoCard() });
process.on('SIGUSR2', () => {
  reader.remove();
  reader.insert(specimens.shift());
});
const bus = dbus.systemBus();
const text = (value) => new Variant('s', value);
const pathOf = (role) => `/app/${GATT.characteristics[role].service}/${role}`;
const roleOf = (path) => path.split('/').at(-1);

function call(destination, path, method, signature = '', ...body) {
  const [, name, member] = /(.*)\.(.*)/.exec(method);
  return bus.call(new Message({ destination, path, interface: name, member, signature, body }));
}

const application = Object.fromEntries([
  ...Object.entries(GATT.services).map(([name, uuid]) => [
    `/app/${name}`,
    { 'org.bluez.GattService1': { UUID: text(uuid), Primary: new Variant('b', true) } },
  ]),
  ...Object.entries(GATT.characteristics).map(([role, { service, uuid }]) => [
    pathOf(role),
    {
      [CHARACTERISTIC]: {
        UUID: text(uuid),
        Service: new Variant('o', `/app/${service}`),
        Flags: new Variant('as', flagsOf(role)),
      },
    },
  ]),
]);
const advertisement = {
  Type: text('peripheral'),
  LocalName: text(reader.name),
  Discoverable: new Variant('b', true),
};

/** A promise of the simulator's link, while a computer is connected. */
let link;

async function openLink() {
  const opened = await reader.connect();
  for (const role of ['response', 'status', 'battery']) {
    await opened.subscribe(role, (value) => {
      const body = [CHARACTERISTIC, { Value: new Variant('ay', Buffer.from(value)) }, []];
      bus.send(Message.newSignal(pathOf(role), PROPERTIES, 'PropertiesChanged', 'sa{sv}as', body));
    });
  }
  return opened;
}

// Each gives the reply's signature and body, or nothing for an empty reply.
const methods = {
  GetManagedObjects: ({ path }) => ['a{oa{sa{sv}}}', [path === '/app' ? application : {}]],
  GetAll: () => ['a{sv}', [advertisement]],
  ReadValue: async ({ path }) => ['ay', [Buffer.from(await (await link).read(roleOf(path)))]],
  WriteValue: async ({ body: [value] }) => (await link).write(new Uint8Array(value)),
};

bus.addMethodHandler((message) => {
  Promise.resolve(methods[message.member]?.(message))
    .then(
      (reply) => Message.newMethodReturn(message, ...(reply ?? [])),
      (error) => Message.newError(message, 'org.bluez.Error.Failed', error.message),
    )
    .then((reply) => bus.send(reply));
  return true;
});

bus.on('message', ({ member, path, body }) => {
  const [device, changes] =
    member === 'InterfacesAdded' ? [body[0], body[1]['org.bluez.Device1']] : [path, body?.[1]];
  if (!device?.startsWith(`${adapter}/dev_`) || !changes?.Connected) return;
  const closed = Promise.resolve(link).then((old) => old?.close());
  link = changes.Connected.value ? closed.then(openLink) : undefined;
  console.log(`${link ? 'connected' : 'disconnected'}, ${reader.failedAttempts} wrong keys`);
});

const [BUS, BLUEZ] = ['org.freedesktop.DBus', 'org.bluez'];
const callAdapter = (method, ...rest) => call(BLUEZ, adapter, `${BLUEZ}.${method}`, ...rest);
const advertise = () =>
  callAdapter('LEAdvertisingManager1.RegisterAdvertisement', 'oa{sv}', '/advertisement', {});

// An adapter that is switched on again does not resume advertising, as a reader does.
bus.on('message', async ({ path, body }) => {
  if (path !== adapter || !body?.[1]?.Powered?.value) return;
  await callAdapter('LEAdvertisingManager1.UnregisterAdvertisement', 'o', '/advertisement').catch(
    () => {},
  );
  await advertise();
});

await call(BUS, '/org/freedesktop/DBus', `${BUS}.AddMatch`, 's', `type='signal',sender='${BLUEZ}'`);
await callAdapter('GattManager1.RegisterApplication', 'oa{sv}', '/app', {});
await advertise();
console.log('ready');
