import { release } from 'node:os';
import type { MachineCheck } from '@acr3901/types';
import { bluetoothChecks, type StackChoice } from './bluetooth.js';
import { ok } from './check.js';
import type { Host } from './host.js';
import { pcscChecks } from './pcsc.js';
import { usbChecks } from './usb.js';

export function checkHost(host: Host, choice: StackChoice, program?: string): MachineCheck[] {
  // What follows the numbers may name the kernel's builder.
  const system = `${host.platform} ${/^[\d.]*/.exec(release())?.[0]} ${process.arch}`;
  const versions = [program, `Node ${process.versions.node}`, system].filter(Boolean).join(', ');
  const of = (route: MachineCheck['route'], checks: MachineCheck[]): MachineCheck[] =>
    checks.map((check) => ({ route, ...check }));
  return [
    ok('versions', versions),
    ...of('ble', bluetoothChecks(host, choice)),
    ...of('pcsc', pcscChecks(host)),
    ...of('usb', usbChecks(host)),
  ];
}
