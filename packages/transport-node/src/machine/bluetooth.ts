import { Acr3901Error, type MachineCheck } from '@acr3901/types';
import type { BluetoothStack, BluetoothStackChoice } from '../bluetooth/choose.js';
import { installAdvice } from '../bluetooth/noble/errors.js';
import { moduleCheck, note, ok, pathsIn, problem, systemOf } from './check.js';
import type { Host } from './host.js';

const CAP_NET_RAW = 1n << 13n;
const NOBLE_BINDINGS: Record<string, string | undefined> = { darwin: 'mac', win32: 'win' };

/** The stack that would be used, or why none can be. */
export type StackChoice = BluetoothStackChoice | Acr3901Error;

function adapter(host: Host): MachineCheck {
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
    'Start bluetoothd and use the bluez stack, or: sudo setcap cap_net_raw+eip "$(readlink -f "$(command -v node)")"',
  );
}

function stackModule(host: Host, stack: BluetoothStack): MachineCheck {
  if (stack === 'bluez') return ok('ble-module', 'BlueZ needs no native module');
  return moduleCheck(host, 'ble-module', {
    name: stack,
    // noble's main module would open the adapter.
    entry: `/lib/${NOBLE_BINDINGS[host.platform] ?? 'hci-socket'}/bindings`,
    remedy: installAdvice(stack),
  });
}

export function bluetoothChecks(host: Host, choice: StackChoice): MachineCheck[] {
  if (choice instanceof Acr3901Error) return [problem('ble-stack', choice.problem, choice.remedy)];
  const { stack, why } = choice;
  const everywhere = [ok('ble-stack', `${stack}. ${why}`), stackModule(host, stack)];
  if (host.platform === 'linux') {
    return [...everywhere, adapter(host), rfkill(host), capability(host, stack)];
  }
  // Other systems keep their adapter out of the file tree.
  const seen = `not checked on ${systemOf(host)}, where rfkill and cap_net_raw do not apply`;
  const remedy =
    host.platform === 'darwin'
      ? 'Turn Bluetooth on, and allow it for the terminal in the privacy settings.'
      : 'Turn Bluetooth on.';
  return [...everywhere, note('adapter', seen, remedy)];
}
