import { GATT } from '@acr3901/types';

const READ = 0x02;
const WRITE_WITHOUT_RESPONSE = 0x04;
const NOTIFY = 0x10;
const PROPERTIES = {
  response: NOTIFY,
  command: WRITE_WITHOUT_RESPONSE,
  status: NOTIFY,
  battery: READ | NOTIFY,
};

export const u16 = (value) => [value & 0xff, value >> 8];
/** A UUID or an address, in the order of the air. */
export const reversed = (text) => [...Buffer.from(text.replace(/[-:]/g, ''), 'hex').reverse()];

/** Three handles for each characteristic: its declaration, its value and its configuration. */
function layOut({ without = [], services = GATT.services }) {
  let next = 1;
  return Object.entries(services)
    .filter(([service]) => !without.includes(service))
    .map(([service, uuid]) => {
      const start = next++;
      const characteristics = Object.entries(GATT.characteristics)
        .filter(([, characteristic]) => characteristic.service === service)
        .map(([role, { uuid }]) => {
          next += 3;
          return { role, uuid, handle: next - 3, properties: PROPERTIES[role] ?? READ };
        });
      return { uuid, start, end: next - 1, characteristics };
    });
}

/** Serves a `GattLink` over ATT with the smallest MTU. Returns the handler for the host's PDUs. */
export function attServer(link, send, device) {
  const services = layOut(device);
  const characteristics = services.flatMap((service) => service.characteristics);
  const at = (handle) => characteristics.find((one) => one.handle === handle);

  return async (pdu) => {
    const [opcode] = pdu;
    const handle = pdu.readUInt16LE(1);
    const notFound = [0x01, opcode, ...u16(handle), 0x0a];
    switch (opcode) {
      case 0x02:
        return send([0x03, ...u16(23)]);
      case 0x10: {
        const found = services.find(({ start }) => start >= handle);
        if (!found) return send(notFound);
        return send([0x11, 20, ...u16(found.start), ...u16(found.end), ...reversed(found.uuid)]);
      }
      case 0x08: {
        const last = pdu.readUInt16LE(3);
        const found = characteristics.find((one) => one.handle >= handle && one.handle <= last);
        if (!found) return send(notFound);
        if (pdu.readUInt16LE(5) === 0x2902) return send([0x09, 4, ...u16(found.handle + 2), 0, 0]);
        const declaration = [found.properties, ...u16(found.handle + 1), ...reversed(found.uuid)];
        return send([0x09, 21, ...u16(found.handle), ...declaration]);
      }
      case 0x0a:
        return send([0x0b, ...(await link.read(at(handle - 1).role))]);
      case 0x12:
        await link.subscribe(at(handle - 2).role, (value) =>
          send([0x1b, ...u16(handle - 1), ...value]),
        );
        return send([0x13]);
      case 0x52:
        if (at(handle - 1).role !== 'command') throw new Error(`A write to handle ${handle}`);
        return link.write(new Uint8Array(pdu.subarray(3)));
      default:
        return send([0x01, opcode, ...u16(handle), 0x06]);
    }
  };
}
