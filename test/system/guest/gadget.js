// Runs in the guest: the simulated reader as a full-speed USB device, through FunctionFS.
import { write } from 'node:fs';
import { open } from 'node:fs/promises';
import { promisify } from 'node:util';
import { isoCard, SimulatedReader } from '@acr3901/simulator';

const [BULK, INTERRUPT] = [2, 3];
const [STRINGS_MAGIC, DESCRIPTORS_MAGIC, FULL_SPEED] = [2, 3, 1];
const SETUP_EVENT = 4;
const HEADER_SIZE = 10;

const u32 = (value) => [value, value >> 8, value >> 16, value >> 24];
const block = (magic, rest) => Buffer.from([...u32(magic), ...u32(rest.length + 8), ...rest]);
const endpoint = (address, type, size, interval) => [7, 5, address, type, size, 0, interval];

const link = await new SimulatedReader({ card: isoCard() }).usb().connect();
const descriptors = [
  [9, 4, 0, 0, 3, 0x0b, 0, 0, 0], // one smart card interface
  [...link.descriptor],
  endpoint(0x01, BULK, 64, 0),
  endpoint(0x82, BULK, 64, 0),
  endpoint(0x83, INTERRUPT, 8, 16),
];
const control = await open('/dev/ffs/ep0', 'r+');
const counted = [...u32(FULL_SPEED), ...u32(descriptors.length), ...descriptors.flat()];
await control.write(block(DESCRIPTORS_MAGIC, counted));
await control.write(block(STRINGS_MAGIC, [...u32(0), ...u32(0)]));
const [out, bulk, interrupt] = await Promise.all(
  [1, 2, 3].map((n) => open(`/dev/ffs/ep${n}`, 'r+')),
);

for (const [name, file] of Object.entries({ bulk, interrupt })) {
  let queue = Promise.resolve();
  await link.subscribe(name, (bytes) => {
    // `file.write` would skip a packet of no bytes.
    queue = queue.then(() => promisify(write)(file.fd, bytes)).catch(console.error);
  });
}

/** FunctionFS stalls a request whose data is moved in the wrong direction. */
async function stallClassRequests() {
  const event = Buffer.alloc(12);
  while (true) {
    await control.read(event, 0, event.length);
    if (event[8] !== SETUP_EVENT) continue;
    const isIn = event[0] & 0x80;
    await (isIn ? control.read(event, 0, 1) : control.write(event, 0, 1)).catch(() => {});
  }
}

/** The host sends no packet of no bytes, so a message ends by its own length. */
async function passCommands() {
  let message = Buffer.alloc(0);
  while (true) {
    const { buffer, bytesRead } = await out.read(Buffer.alloc(64), 0, 64).catch(() => ({}));
    message = buffer ? Buffer.concat([message, buffer.subarray(0, bytesRead)]) : Buffer.alloc(0);
    if (message.length < HEADER_SIZE) continue;
    if (message.length < HEADER_SIZE + message.readUInt32LE(1)) continue;
    await link.write(new Uint8Array(message));
    message = Buffer.alloc(0);
  }
}

console.log('ready');
await Promise.all([stallClassRequests(), passCommands()]);
