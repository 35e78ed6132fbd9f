import { byId, fileTree, HEALTHY, plist } from '@acr3901-internal/testing/machine/machine-tree';
import { expect, test } from 'vitest';
import { checkHost } from '../src/machine/checks.js';
import { hostAt } from '../src/machine/host.js';

const check = (files, host = {}, stack = '@abandonware/noble') =>
  checkHost(
    { ...hostAt(fileTree(files)), platform: 'linux', env: {}, load() {}, ...host },
    { stack, why: 'It was named.' },
  );
const faults = (checks) => checks.filter(({ status }) => status !== 'ok');

test('a healthy machine has no fault', () => {
  const checks = check(HEALTHY);
  expect(faults(checks)).toEqual([]);
  expect(byId(checks)).toMatchObject({
    adapter: { route: 'ble', seen: 'hci0' },
    'usb-device': { route: 'usb', seen: '072f:b000, revision 0132' },
  });
});

const RULE = '/etc/udev/rules.d/70-acr3901.rules';
const NO_SOCKET = { '/run/pcscd/pcscd.comm': undefined };

test.each([
  ['adapter', /Plug in/, { '/sys/class/bluetooth/hci0/uevent': undefined }],
  ['rfkill', /rfkill unblock/, { '/sys/class/rfkill/rfkill1/soft': '1\n' }],
  ['rfkill', /wireless switch/, { '/sys/class/rfkill/rfkill1/hard': '1\n' }],
  ['cap-net-raw', /setcap/, { '/proc/self/status': 'CapEff:\t000001ffffffdfff\n' }],
  ['pcscd', /systemctl start/, NO_SOCKET],
  ['pcscd', /apt install pcscd/, { ...NO_SOCKET, '/usr/sbin/pcscd': undefined }],
  ['driver', /to 0x0005 in \/etc/, { '/etc/libccid_Info.plist': plist('0x0004') }],
  ['driver', /apt install libccid/, { '/etc/libccid_Info.plist': undefined }],
  ['usb-device', /plug it in/, { '/sys/bus/usb/devices/1-2/idProduct': '90cc' }],
  ['usb-device', /upgrade/, { '/sys/bus/usb/devices/1-2/idProduct': 'b001' }],
  [
    'udev',
    /udev rules.*\nSUBSYSTEM==.*072f/,
    { [RULE]: '# ATTR{idVendor}=="072f", ATTR{idProduct}=="b000", MODE="0660"' },
  ],
  ['usb-access', /Join the rule's group/, { '/dev/bus/usb/001/007': undefined }],
  ['usb-access', /stop pcscd/, { '/sys/bus/usb/devices/1-2:1.0/driver': '' }],
])('one fault gives one finding: %s, %s', (id, remedy, change) => {
  expect(faults(check({ ...HEALTHY, ...change }))).toMatchObject([
    { id, remedy: expect.stringMatching(remedy) },
  ]);
});

test("ACS's driver needs no option", () => {
  const acsccid = { '/usr/lib/pcsc/drivers/ifd-acsccid.bundle/Contents/Info.plist': '' };
  const files = { ...HEALTHY, ...acsccid, '/etc/libccid_Info.plist': plist('0x0000') };
  expect(faults(check(files))).toEqual([]);
});

test('variables and module errors are reported without their paths', () => {
  const checks = check(HEALTHY, {
    env: { NOBLE_HCI_DEVICE_ID: '1', PCSCLITE_CSOCK_NAME: '/home/ada/socket' },
    load(module) {
      if (module === 'usb')
        throw Object.assign(new Error('/home/ada/usb.node'), { code: 'ERR_DLOPEN_FAILED' });
    },
  });
  expect(faults(checks).map(({ id }) => id)).toEqual(['adapter', 'pcscd', 'usb-module']);
  expect(JSON.stringify(checks)).not.toContain('/ada');
});

test.each([
  ['darwin', 'macOS', 'mac'],
  ['win32', 'Windows', 'win'],
])('on %s, it says what does not apply', (platform, system, bindings) => {
  const loaded = [];
  const checks = check({}, { platform, load: (module) => loaded.push(module) });
  const note = { status: 'note', seen: expect.stringContaining(system) };
  expect(faults(checks)).toMatchObject([note, note, note]);
  expect(loaded).toContain(`@abandonware/noble/lib/${bindings}/bindings`);
});

test('with BlueZ, nothing of noble is asked for', () => {
  const files = { ...HEALTHY, '/proc/self/status': 'CapEff:\t0\n' };
  const load = (module) => {
    if (module.includes('noble')) throw new Error('not built');
  };
  const checks = check(files, { load }, 'bluez');
  expect(faults(checks)).toEqual([]);
  expect(byId(checks)['ble-stack']).toMatchObject({ route: 'ble', seen: 'bluez. It was named.' });
});

test.each([
  ['linux', '@abandonware/noble', /compiler.*stack needs n/],
  ['darwin', '@stoprocent/noble', /ready built/],
])('on %s, the remedy for %s fits it', (platform, stack, remedy) => {
  const load = (module) => {
    if (module.startsWith(stack)) throw new Error('not built');
  };
  expect(byId(check(HEALTHY, { platform, load }, stack))['ble-module']).toMatchObject({
    status: 'problem',
    remedy: expect.stringMatching(remedy),
  });
});
