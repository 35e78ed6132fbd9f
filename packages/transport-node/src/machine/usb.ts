import type { MachineCheck } from '@acr3901/types';
import { REINSTALL } from '../native.js';
import { addUdevRules } from '../usb/errors.js';
import { moduleCheck, note, ok, pathsIn, problem, systemOf } from './check.js';
import type { Host } from './host.js';

const RULES = ['/etc', '/run', '/usr/lib', '/lib'].map((base) => `${base}/udev/rules.d`);
const USB_DEVICES = '/sys/bus/usb/devices';
const READERS = ['072f:b000', '25dd:b001'];
const BOOTLOADERS = ['072f:b001', '072f:2500'];

function hasRule(host: Host, products: string[]): boolean {
  const rules = RULES.flatMap((folder) => pathsIn(host, folder))
    .filter((path) => path.endsWith('.rules'))
    .flatMap((path) => host.read(path).replaceAll('\\\n', '').split('\n'))
    .filter((line) => /^[^#]*(MODE|GROUP|OWNER|uaccess)/.test(line));
  return products.some((product) =>
    rules.some((line) => product.split(':').every((half) => line.includes(half))),
  );
}

function linuxUsb(host: Host): MachineCheck[] {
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
  const hasUdevRule = hasRule(
    host,
    readers.length > 0 ? readers.map(({ product }) => product) : READERS,
  );
  const udev = hasUdevRule
    ? ok('udev', 'a rule names the reader')
    : note('udev', 'no rule names the reader; only root can do without', addUdevRules());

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
    const remedy = hasUdevRule
      ? "Join the rule's group, log in again, and replug the reader."
      : addUdevRules();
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

export function usbChecks(host: Host): MachineCheck[] {
  const module = moduleCheck(host, 'usb-module', {
    name: 'usb',
    remedy: `${REINSTALL} Or use --reader pcsc.`,
  });
  if (host.platform === 'linux') return [module, ...linuxUsb(host)];
  const seen = `does not apply: on ${systemOf(host)} the system's driver holds the reader`;
  return [module, note('udev', seen, 'Use --reader pcsc.')];
}
