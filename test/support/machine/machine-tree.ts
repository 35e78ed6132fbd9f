import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { scratchFolder } from '../cli.js';

export const plist = (options: string) =>
  `<key>ifdLogLevel</key><string>0x0003</string>\n<key>ifdDriverOptions</key>\n\t<string>${options}</string>`;

/** The files of a Linux machine on which every route works. */
export const HEALTHY = {
  '/sys/class/bluetooth/hci0/uevent': '',
  '/sys/class/bluetooth/hci0:64/uevent': '',
  '/sys/class/rfkill/rfkill0/type': 'wlan\n',
  '/sys/class/rfkill/rfkill0/soft': '1\n',
  '/sys/class/rfkill/rfkill1/type': 'bluetooth\n',
  '/sys/class/rfkill/rfkill1/soft': '0\n',
  '/proc/self/status': 'CapPrm:\t0000000000000000\nCapEff:\t0000000000002000\n',
  '/run/pcscd/pcscd.comm': '',
  '/usr/sbin/pcscd': '',
  '/etc/libccid_Info.plist': plist('0x0001'),
  '/sys/bus/usb/devices/1-2/idVendor': '072f\n',
  '/sys/bus/usb/devices/1-2/idProduct': 'b000\n',
  '/sys/bus/usb/devices/1-2/bcdDevice': '0132\n',
  '/sys/bus/usb/devices/1-2/busnum': '1\n',
  '/sys/bus/usb/devices/1-2/devnum': '7\n',
  '/dev/bus/usb/001/007': '',
  '/etc/udev/rules.d/70-acr3901.rules':
    'SUBSYSTEM=="usb", ATTR{idVendor}=="072f", \\\n ATTR{idProduct}=="b000", MODE="0660"\n',
};

/** Writes the files, except those that are undefined, and returns their root. */
export function fileTree(files: Record<string, string | undefined>) {
  const root = scratchFolder();
  for (const [path, text] of Object.entries(files)) {
    if (text === undefined) continue;
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  }
  return root;
}

export const byId = (rows) => Object.fromEntries(rows.map((row) => [row.id, row]));
