// Runs in the guest: the simulated reader on a controller of its own, for a machine without
// bluetoothd. Its argument is the controller's number. SIGUSR2 makes it vanish.
import { createRequire } from 'node:module';
import { isoCard, SimulatedReader } from '@acr3901/simulator';
import { attServer, u16 } from '@acr3901-internal/testing/noble/att-server.js';
import { requireAsTransport } from '@acr3901-internal/testing/noble/fake-socket.js';

const [COMMAND, DATA, EVENT] = [1, 2, 4];
const [DISCONNECTED, COMMAND_COMPLETE, LE_EVENT] = [0x05, 0x0e, 0x3e];
const [RESET, ADVERTISING_DATA, ADVERTISE] = [0x0c03, 0x2008, 0x200a];
const ATT_CHANNEL = 4;

const asNoble = createRequire(requireAsTransport.resolve('@abandonware/noble'));
const socket = new (asNoble('@abandonware/bluetooth-hci-socket'))();
const reader = new SimulatedReader({ card: isoCard() });
const command = (opcode, ...body) =>
  socket.write(Buffer.from([COMMAND, ...u16(opcode), body.length, ...body]));

/** A promise of the simulator's link and its ATT server, while a computer is connected. */
let connection;
let advertising;

async function accept(handle) {
  const link = await reader.connect();
  const send = (pdu) => {
    const frame = [...u16(pdu.length), ...u16(ATT_CHANNEL), ...pdu];
    socket.write(Buffer.from([DATA, ...u16(handle), ...u16(frame.length), ...frame]));
  };
  return { link, serve: attServer(link, send, {}) };
}

/** The emulated controller sends one packet each time that advertising is switched on. */
function advertise() {
  const name = [...Buffer.from(reader.name)];
  const data = [2, 0x01, 0x06, name.length + 1, 0x09, ...name];
  command(ADVERTISING_DATA, data.length, ...data, ...Array(31 - data.length).fill(0));
  advertising = setInterval(() => {
    if (connection) return;
    command(ADVERTISE, 0);
    command(ADVERTISE, 1);
  }, 500);
  console.log('ready');
}

socket.on('data', (packet) => {
  if (packet[0] === DATA && packet.readUInt16LE(7) === ATT_CHANNEL) {
    connection?.then(({ serve }) => serve(packet.subarray(9)));
  }
  if (packet[0] !== EVENT) return;
  if (packet[1] === COMMAND_COMPLETE && packet.readUInt16LE(4) === RESET && !advertising)
    advertise();
  if (packet[1] === LE_EVENT && packet[3] === 0x01) connection = accept(packet.readUInt16LE(5));
  if (packet[1] === DISCONNECTED) {
    connection?.then(({ link }) => link.close());
    connection = undefined;
  }
});
process.on('SIGUSR2', () => {
  clearInterval(advertising);
  command(RESET);
  console.log('vanished');
});
socket.bindUser(Number(process.argv[2]));
socket.start();
command(RESET);
