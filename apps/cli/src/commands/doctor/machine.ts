import { release } from 'node:os';
import { version } from '../../../package.json';
import type { Check } from './finding.js';
import type { Host } from './host.js';
import { linuxBluetooth, linuxPcsc, linuxUsb } from './linux.js';

type RouteKind = NonNullable<Check['route']>;

const SYSTEMS: Record<string, string | undefined> = { darwin: 'macOS', win32: 'Windows' };
const NOBLE_BINDINGS: Record<string, string | undefined> = { darwin: 'mac', win32: 'win' };

const REINSTALL = 'Repeat your npm install with --include=optional.';

function moduleCheck(host: Host, route: RouteKind): Check {
  const [name, entry, remedy] = {
    // noble's main module would open the adapter.
    ble: [
      '@abandonware/noble',
      `/lib/${NOBLE_BINDINGS[host.platform] ?? 'hci-socket'}/bindings`,
      'Install a C++ compiler, make and Python, then install acr3901 again.',
    ],
    pcsc: [
      'pcsc-mini',
      '/build/addon.node.js',
      host.platform === 'linux'
        ? `${REINSTALL} It also needs: sudo apt install libpcsclite1`
        : REINSTALL,
    ],
    usb: ['usb', '', `${REINSTALL} Or use --reader pcsc.`],
  }[route];
  const id = `${route}-module`;
  try {
    host.load(name + entry);
    return { id, status: 'ok', seen: `${name} loads` };
  } catch (error) {
    // Only the code, since the message lists paths.
    const { code } = error as NodeJS.ErrnoException;
    const seen = `${name} does not load${code ? ` (${code})` : ''}`;
    return { id, status: 'problem', seen, remedy };
  }
}

/** Other systems keep their adapter and their smart card service out of the file tree. */
function elsewhere({ platform }: Host, route: RouteKind): Check[] {
  const system = SYSTEMS[platform] ?? platform;
  const notes: Record<RouteKind, Omit<Check, 'status'>> = {
    ble: {
      id: 'adapter',
      seen: `not checked on ${system}, where rfkill and cap_net_raw do not apply`,
      remedy:
        platform === 'darwin'
          ? 'Turn Bluetooth on, and allow it for the terminal in the privacy settings.'
          : 'Turn Bluetooth on.',
    },
    pcsc: {
      id: 'pcscd',
      seen: `not checked: ${system} has its own service and drivers`,
      remedy: "If escapes are refused, install ACS's driver.",
    },
    usb: {
      id: 'udev',
      seen: `does not apply: on ${system} the system's driver holds the reader`,
      remedy: 'Use --reader pcsc.',
    },
  };
  const { id, seen, remedy } = notes[route];
  return [{ id, status: 'note', seen, remedy }];
}

export function checkMachine(host: Host): Check[] {
  // What follows the numbers may name the kernel's builder.
  const system = `${host.platform} ${/^[\d.]*/.exec(release())?.[0]} ${process.arch}`;
  const seen = `acr3901 ${version}, Node ${process.versions.node}, ${system}`;
  const linux = { ble: linuxBluetooth, pcsc: linuxPcsc, usb: linuxUsb };
  return [
    { id: 'versions', status: 'ok', seen },
    ...(['ble', 'pcsc', 'usb'] as const).flatMap((route) =>
      [
        moduleCheck(host, route),
        ...(host.platform === 'linux' ? linux[route](host) : elsewhere(host, route)),
      ].map((check) => ({ route, ...check })),
    ),
  ];
}
