/** What the SDK assumes on each check, in the order of the report. The names are JSON ids. */
export const ASSUMED = {
  name: 'the advertised name starts with ACR3901',
  'gatt-serial': 'readable with no key; it ends in the six digits of the name',
  'gatt-model': 'readable with no key; it starts with acr3901',
  'gatt-maker': 'readable with no key; it is ACS',
  'gatt-firmware': 'readable with no key; two numbers, which say what commands there are',
  battery: 'one byte that is no percentage: FE, FF, or a low value',
  status: 'plain messages 50 02 to 50 04; one may or may not come on subscribing',
  handshake: 'it succeeds with 20-byte packets sent back to back',
  descriptor: 'APDU level, with features 000200BA or 000404BA',
  opening: 'the first commands after opening may be ignored',
  serial: 'escape 02 gives bytes of any length and encoding',
  firmware: 'escape 04 gives text with two numbers',
  'tx-power': 'escape 09 gives a level, or early firmware refuses it',
  random: 'escape 03 gives bytes that change',
  address: 'escape 0E gives six bytes',
  presence: 'the reader tells whether a card is in',
  'no-card': 'powering an empty slot fails with 05 or 0A over Bluetooth, FE over USB',
  'power-on': 'a card gives a sound ATR, or is mute: 05 or 0A over Bluetooth, FE over USB',
  parameters: 'the reader accepts the speed and protocol that the ATR asks for',
  apdu: 'a short APDU comes back with a status word',
  'get-response': 'on T=0 the reader leaves 61xx to the host',
  'extended-apdu': 'it is carried where the firmware version or the descriptor allows it',
  'memory-card': 'its commands work as APDUs, and a read of n bytes gives n or n + 4',
  'power-off': 'the card then counts as present and unpowered',
  encryption: 'after the handshake, every successful reply is encrypted',
  filler: 'the reader accepts 00, and fills its own blocks with FF',
  packets: 'notifications hold 20 bytes at most, though any size is accepted',
  'error-frames': "the reply's type with bit 7 set, or 9F; plain or encrypted",
  'other-frames': 'the reader sends no frame types beyond those in the manual',
  transfers: "each reply repeats its command's sequence number, and may be padded",
  'time-extension': 'one may come for any command, and over Bluetooth plain or encrypted',
  'retry-limit': 'a few wrong keys lock the reader for good',
  'key-rewrite': "it works as the manual's example does",
  settings: 'sleep time and transmit power may not survive a switch-off',
  sleep: 'the link survives it, and the card loses power',
  advertising: 'the name or the service is advertised, and pairing is left to the system',
  'bad-input': 'malformed frames and unknown escapes may get no answer',
  'address-order': 'the address may be in either byte order',
  'usb-recovery': 'nothing is assumed of aborts, warm resets, 1.8 V, CRC or 64-byte replies',
  'memory-writes': 'writes, codes and fuses work as the data sheets say',
} as const;

export type CheckId = keyof typeof ASSUMED;

const EVERYWHERE: [CheckId, string][] = [
  ['key-rewrite', 'it would change the key'],
  ['settings', 'it would change them'],
  ['bad-input', 'only documented commands are sent'],
  ['memory-writes', 'they would change a card or spend an attempt'],
];
const WIRED: [CheckId, string][] = [
  ['address-order', 'compare "acr3901 info" over USB with "acr3901 scan" over Bluetooth'],
  ['usb-recovery', 'they need a fault, a special card or a bus analyser'],
];

/** The checks that no run can observe harmlessly, and why. */
export const UNOBSERVABLE: Record<'ble' | 'pcsc' | 'usb', [CheckId, string][]> = {
  ble: [
    ...EVERYWHERE,
    ['retry-limit', 'it would spend attempts'],
    ['sleep', 'it takes a minute; leave "acr3901 watch" running'],
    ['advertising', 'the Bluetooth stack hides this; say if you had to pair'],
  ],
  pcsc: [...EVERYWHERE, ...WIRED],
  usb: [...EVERYWHERE, ...WIRED],
};
