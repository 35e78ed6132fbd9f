// What @abandonware/noble needs on Linux to work with recent kernels and adapters.
import { toHex } from '@acr3901/codec';
import type { Hci, HciSocket, Noble } from './api.js';

const PACKET = { command: 0x01, event: 0x04 };
const EVENT = { commandComplete: 0x0e, commandStatus: 0x0f };
const SCAN_PARAMETERS = { legacy: 0x200b, extended: 0x2041 };
const SCAN_ENABLE = { legacy: 0x200c, extended: 0x2042 };
const EXTENDED_CREATE_CONNECTION = 0x2043;
const COMMAND_DISALLOWED = 0x0c;
const PHY_1M = 0x01;

/** The commands that list PHYs: where the list is, and the packet's size with only the first. */
const PHY_LISTS = new Map([
  [SCAN_PARAMETERS.extended, { at: 6, size: 12 }],
  [EXTENDED_CREATE_CONNECTION, { at: 13, size: 30 }],
]);

/** The HCI layer of an @abandonware/noble on Linux. Other nobles have none, or need no help. */
export const rawHci = (noble: Noble): Hci | undefined =>
  noble.stop ? undefined : noble._bindings?._hci;

/** noble also asks for the Coded PHY, and an adapter that lacks it refuses the whole command. */
function withoutCodedPhy(packet: Buffer): Buffer {
  const list = packet[0] === PACKET.command && PHY_LISTS.get(packet.readUInt16LE(1));
  if (!list) return packet;
  const cut = Buffer.from(packet.subarray(0, list.size));
  cut[3] = list.size - 4;
  cut[list.at] = PHY_1M;
  return cut;
}

/** Runs `start`, and rewrites the commands that it sends before it returns. */
function rewriting<T>(socket: HciSocket, start: () => T): T {
  const { write } = socket;
  socket.write = (packet) => write.call(socket, withoutCodedPhy(packet));
  try {
    return start();
  } finally {
    socket.write = write;
  }
}

/** Makes noble remember which adapter it takes by default. Call it before noble starts. */
export function pinAdapter(hci: Hci): void {
  const socket = hci._socket;
  const { bindRaw } = socket;
  socket.bindRaw = (deviceId) => {
    hci._deviceId = bindRaw.call(socket, deviceId);
    return hci._deviceId;
  };
}

/** The native socket notes the mode first. Then the kernel refuses to bind it a second time. */
function setMode(bind: () => void): void {
  try {
    bind();
  } catch {
    // EALREADY, as intended.
  }
}

/**
 * Runs `connect` so that its command goes to the adapter. In raw mode the native socket swaps it
 * for a blocking connect() in the kernel, which stops the process for 40 s if the reader has gone,
 * and always on Linux 6.12, and which loses the connection's parameters.
 */
export function connectDirectly<T>(hci: Hci, connect: () => T): T {
  const socket = hci._socket;
  if (hci._userChannel) return rewriting(socket, connect);
  setMode(() => socket.bindControl());
  try {
    return rewriting(socket, connect);
  } finally {
    // Only in raw mode does it keep the kernel from ending the new connection as unused.
    setMode(() => socket.bindRaw(hci._deviceId));
  }
}

/** The command that an event answers, and how. */
function replyIn(packet: Buffer): { opcode: number; status: number } | undefined {
  if (packet[0] !== PACKET.event || packet.length < 7) return undefined;
  if (packet[1] === EVENT.commandComplete) {
    return { opcode: packet.readUInt16LE(4), status: packet[6] };
  }
  return packet[1] === EVENT.commandStatus
    ? { opcode: packet.readUInt16LE(5), status: packet[3] }
    : undefined;
}

/**
 * Starts a scan with `start`, and watches for a refusal, which noble ignores. A Bluetooth 5 adapter
 * that the kernel has given extended commands disallows the legacy ones, so a scan that is
 * disallowed is tried in the other form. Returns the function that ends the watch.
 */
export function watchScan(hci: Hci, start: () => void, refuse: (cause: Error) => void): () => void {
  const socket = hci._socket;
  let switched = false;
  let parametersSet = false;
  const switchForm = (): void => {
    switched = true;
    hci._isExtended = !hci._isExtended;
    hci.setLeEventMask();
  };
  const onData = (packet: Buffer): void => {
    const { opcode, status } = replyIn(packet) ?? {};
    const form = hci._isExtended ? 'extended' : 'legacy';
    // noble first switches scanning off, which an idle adapter may refuse.
    if (opcode === SCAN_PARAMETERS[form]) parametersSet = true;
    if (opcode !== SCAN_ENABLE[form] || !parametersSet) return;
    parametersSet = false;
    if (status === COMMAND_DISALLOWED && !switched) {
      switchForm();
      rewriting(socket, start);
      return;
    }
    socket.off('data', onData);
    if (!status) return;
    if (switched) switchForm();
    refuse(new Error(`HCI status ${toHex(Uint8Array.of(status))}`));
  };
  socket.on('data', onData);
  rewriting(socket, start);
  return () => socket.off('data', onData);
}
