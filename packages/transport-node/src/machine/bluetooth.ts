import type { MachineCheck } from '@acr3901/types';
import { moduleCheck, note, ok, pathsIn, problem, REINSTALL, systemOf } from './check.js';
import type { Host } from './host.js';

const CAP_NET_RAW = 1n << 13n;
const OR_BLUEZ = 'Or use BlueZ, which needs none of this: sudo apt install bluez';
const NOBLE_BINDINGS: Record<string, string | undefined> = { darwin: 'mac', win32: 'win' };

type BluetoothStack = 'bluez' | '@abandonware/noble' | '@stoprocent/noble';

export interface StackChoice {
  stack: BluetoothStack;
  why: string;
}

function adapter(host: Host, stack: BluetoothStack): MachineCheck {
  const adapters = host.list('/sys/class/bluetooth').filter((name) => /^hci\d+$/.test(name));
  if (adapters.length === 0) {
    return problem('adapter', 'none found', 'Plug in a Bluetooth LE adapter, or use USB.');
  }
  const chosen = Number.parseInt(host.env.NOBLE_HCI_DEVICE_ID ?? '', 10);
  if (stack === 'bluez' || Number.isNaN(chosen) || adapters.includes(`hci${chosen}`))
    return ok('adapter', adapters.join(', '));
  return problem(
    'adapter',
    `NOBLE_HCI_DEVICE_ID asks for hci${chosen}, but there is only ${adapters.join(', ')}`,
    'Correct the variable, or unset it.',
  );
}

function rfkill(host: Host): MachineCheck {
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

function capability(host: Host, stack: BluetoothStack): MachineCheck {
  const id = 'cap-net-raw';
  if (stack === 'bluez') return ok(id, 'not needed with BlueZ');
  const effective = /^CapEff:\s*([\da-f]+)$/m.exec(host.read('/proc/self/status'))?.[1];
  if (!effective) return note(id, 'unknown, since /proc cannot be read');
  if (BigInt(`0x${effective}`) & CAP_NET_RAW) return ok(id, 'Node may open raw sockets');
  return problem(
    id,
    'Node may not open raw sockets',
    'sudo setcap cap_net_raw+eip "$(readlink -f "$(command -v node)")"',
  );
}

function stackModule(host: Host, stack: BluetoothStack): MachineCheck {
  if (stack === 'bluez') return ok('ble-module', 'BlueZ needs no native module');
  const remedy =
    stack === '@stoprocent/noble'
      ? REINSTALL
      : 'Install a C++ compiler, make and Python, then repeat your npm install.';
  return moduleCheck(host, 'ble-module', {
    name: stack,
    // noble's main module would open the adapter.
    entry: `/lib/${NOBLE_BINDINGS[host.platform] ?? 'hci-socket'}/bindings`,
    remedy: host.platform === 'linux' ? `${remedy} ${OR_BLUEZ}` : remedy,
  });
}

export function bluetoothChecks(host: Host, { stack, why }: StackChoice): MachineCheck[] {
  const everywhere = [ok('ble-stack', `${stack}. ${why}`), stackModule(host, stack)];
  if (host.platform === 'linux') {
    return [...everywhere, adapter(host, stack), rfkill(host), capability(host, stack)];
  }
  // Other systems keep their adapter out of the file tree.
  const seen = `not checked on ${systemOf(host)}, where rfkill and cap_net_raw do not apply`;
  const remedy =
    host.platform === 'darwin'
      ? 'Turn Bluetooth on, and allow it for the terminal in the privacy settings.'
      : 'Turn Bluetooth on.';
  return [...everywhere, note('adapter', seen, remedy)];
}
