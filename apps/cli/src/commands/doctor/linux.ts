import type { Check } from './finding.js';
import type { Host } from './host.js';

const CAP_NET_RAW = 1n << 13n;
const DRIVERS = ['/usr/lib/pcsc/drivers', '/usr/lib64/pcsc/drivers', '/usr/local/lib/pcsc/drivers'];
const RULES = ['/etc', '/run', '/usr/lib', '/lib'].map((base) => `${base}/udev/rules.d`);
const USB_DEVICES = '/sys/bus/usb/devices';
const READERS = ['072f:b000', '25dd:b001'];
const BOOTLOADERS = ['072f:b001', '072f:2500'];
const ADD_RULE = 'Add the udev rule from docs/raw-usb.md, then plug the reader in again.';

const maker =
  (status: Check['status']) =>
  (id: string, seen: string, remedy?: string): Check => ({ id, status, seen, remedy });
const [ok, problem, note] = [maker('ok'), maker('problem'), maker('note')];

const pathsIn = (host: Host, folder: string): string[] =>
  host.list(folder).map((name) => `${folder}/${name}`);

function adapter(host: Host): Check {
  const adapters = host.list('/sys/class/bluetooth').filter((name) => /^hci\d+$/.test(name));
  if (adapters.length === 0) {
    return problem('adapter', 'none found', 'Plug in a Bluetooth LE adapter, or use USB.');
  }
  const chosen = Number.parseInt(host.env.NOBLE_HCI_DEVICE_ID ?? '', 10);
  if (Number.isNaN(chosen) || adapters.includes(`hci${chosen}`))
    return ok('adapter', adapters.join(', '));
  return problem(
    'adapter',
    `NOBLE_HCI_DEVICE_ID asks for hci${chosen}, but there is only ${adapters.join(', ')}`,
    'Correct the variable, or unset it.',
  );
}

function rfkill(host: Host): Check {
  const switches = pathsIn(host, '/sys/class/rfkill').filter(
    (path) => host.read(`${path}/type`) === 'bluetooth',
  );
  const blocked = (how: string): boolean =>
    switches.some((path) => host.read(`${path}/${how}`) === '1');
  if (blocked('hard')) {
    return problem('rfkill', 'blocked by hardware', 'Use the wireless switch, or the BIOS setup.');
  }
  if (blocked('soft'))
    return problem('rfkill', 'blocked by software', 'sudo rfkill unblock bluetooth');
  return switches.length > 0 ? ok('rfkill', 'not blocked') : note('rfkill', 'no Bluetooth switch');
}

function capability(host: Host): Check {
  const id = 'cap-net-raw';
  const effective = /^CapEff:\s*([\da-f]+)$/m.exec(host.read('/proc/self/status'))?.[1];
  if (!effective) return note(id, 'unknown, since /proc cannot be read');
  if (BigInt(`0x${effective}`) & CAP_NET_RAW) return ok(id, 'Node may open raw sockets');
  return problem(
    id,
    'Node may not open raw sockets',
    'sudo setcap cap_net_raw+eip "$(readlink -f "$(command -v node)")"',
  );
}

export const linuxBluetooth = (host: Host): Check[] => [
  adapter(host),
  rfkill(host),
  capability(host),
];

/** Connecting would start the daemon, which would then take the reader from raw USB. */
function pcscd(host: Host): Check {
  const socket = host.env.PCSCLITE_CSOCK_NAME ?? '/run/pcscd/pcscd.comm';
  if (host.writable(socket)) return ok('pcscd', 'its socket is there');
  if (host.exists(socket)) {
    return problem('pcscd', 'its socket is closed to this user', 'Check the mode of the socket.');
  }
  if (host.env.PCSCLITE_CSOCK_NAME !== undefined) {
    return problem(
      'pcscd',
      'no socket at PCSCLITE_CSOCK_NAME',
      'Correct the variable, or unset it.',
    );
  }
  return ['/usr/sbin', '/usr/bin', '/usr/local/sbin'].some((bin) => host.exists(`${bin}/pcscd`))
    ? problem('pcscd', 'installed, but not started', 'sudo systemctl start pcscd.socket')
    : problem('pcscd', 'not installed', 'sudo apt install pcscd');
}

function driver(host: Host): Check {
  const plists = (name: string): string[] =>
    DRIVERS.map((folder) => `${folder}/ifd-${name}.bundle/Contents/Info.plist`);
  const plist = ['/etc/libccid_Info.plist', ...plists('ccid')].find(host.exists);
  if (plists('acsccid').some(host.exists)) return ok('driver', 'acsccid, which allows escapes');
  if (!plist) return problem('driver', 'no CCID driver found', 'sudo apt install libccid');
  const options = /<key>ifdDriverOptions<\/key>\s*<string>(\w+)/.exec(host.read(plist))?.[1];
  const bits = Number.parseInt(options ?? '0', 16) || 0;
  if (bits & 1) return ok('driver', 'libccid, with escapes allowed');
  const wanted = (bits | 1).toString(16).padStart(4, '0');
  return problem(
    'driver',
    "libccid refuses escapes: cards work, but the reader's own commands do not",
    `Set ifdDriverOptions to 0x${wanted} in ${plist}, and restart pcscd.`,
  );
}

export const linuxPcsc = (host: Host): Check[] => [pcscd(host), driver(host)];

function hasRule(host: Host, products: string[]): boolean {
  const rules = RULES.flatMap((folder) => pathsIn(host, folder))
    .filter((path) => path.endsWith('.rules'))
    .flatMap((path) => host.read(path).replaceAll('\\\n', '').split('\n'))
    .filter((line) => /^[^#]*(MODE|GROUP|OWNER|uaccess)/.test(line));
  return products.some((product) =>
    rules.some((line) => product.split(':').every((half) => line.includes(half))),
  );
}

export function linuxUsb(host: Host): Check[] {
  const devices = pathsIn(host, USB_DEVICES).map((path) => {
    const value = (name: string): string => host.read(`${path}/${name}`);
    const [bus, address] = ['busnum', 'devnum'].map((name) => value(name).padStart(3, '0'));
    return {
      product: `${value('idVendor')}:${value('idProduct')}`,
      revision: value('bcdDevice'),
      allowed: host.writable(`/dev/bus/usb/${bus}/${address}`),
      // A program that claims an interface shows as its driver, usbfs.
      claimed: host.exists(`${path}:1.0/driver`),
    };
  });
  const readers = devices.filter(({ product }) => READERS.includes(product));
  const ruled = hasRule(host, readers.length > 0 ? readers.map(({ product }) => product) : READERS);
  const udev = ruled
    ? ok('udev', 'a rule names the reader')
    : note('udev', 'no rule names the reader; only root can do without', ADD_RULE);

  if (devices.some(({ product }) => BOOTLOADERS.includes(product)) && readers.length === 0) {
    const remedy = "Switch it off and on. If it stays so, finish the upgrade with ACS's tool.";
    return [problem('usb-device', 'a reader is in firmware upgrade mode', remedy), udev];
  }
  if (readers.length === 0) {
    const remedy = 'For PC/SC or raw USB, plug it in and set its switch to USB.';
    const seen = devices.length > 0 ? 'no reader is plugged in' : 'no USB bus found';
    return [note('usb-device', seen, devices.length > 0 ? remedy : undefined), udev];
  }

  const seen = readers.map(({ product, revision }) => `${product}, revision ${revision}`);
  let access = ok('usb-access', 'this user may open the reader');
  if (readers.some(({ allowed }) => !allowed)) {
    const remedy = ruled ? "Join the rule's group, log in again, and replug the reader." : ADD_RULE;
    access = problem('usb-access', 'this user may not open the reader', remedy);
  } else if (readers.some(({ claimed }) => claimed)) {
    access = problem(
      'usb-access',
      'another program holds the reader, usually pcscd',
      'Use --reader pcsc, or: sudo systemctl stop pcscd.socket pcscd.service',
    );
  }
  return [ok('usb-device', seen.join('; ')), udev, access];
}
