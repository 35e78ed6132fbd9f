import { Acr3901Error, type ErrorCode } from '@acr3901/types';

type Translation = readonly [ErrorCode, string];

const START_SERVICE: Partial<Record<NodeJS.Platform, string>> = {
  win32: 'Plug the reader in: Windows runs its Smart Card service only while there is one.',
  darwin: 'Plug the reader in again, which makes macOS start the service.',
};

const SERVICE_GONE: Translation = ['DISCONNECTED', 'The PC/SC service stopped. Start it again.'];
const READER_GONE: Translation = ['DISCONNECTED', 'The reader left PC/SC. Plug it in again.'];
const REMOVED: Translation = ['CARD_REMOVED', 'The card was removed. Insert it and connect again.'];
const DENIED: Translation = [
  'UNAVAILABLE',
  'PC/SC refused this user. On Linux, polkit admits only local logins: add a rule for ' +
    'org.debian.pcsc-lite.access_pcsc and access_card.',
];
const DENIED_BY_WINDOWS: Translation = [
  'UNAVAILABLE',
  'Windows refused this program the Smart Card service. Run it in a local session and outside any ' +
    'sandbox, or ask an administrator for access.',
];
const MUTE: Translation = [
  'READER_ERROR',
  'The card does not answer. Check which way up it is. For a memory card, pass memoryCard: true.',
];

/** By pcsc-mini's names for the SCARD_ codes. */
const TRANSLATIONS: Record<string, Translation | undefined> = {
  NoService: SERVICE_GONE,
  ServiceStopped: SERVICE_GONE,
  Shutdown: SERVICE_GONE,
  SystemCancelled: SERVICE_GONE,
  CommError: SERVICE_GONE,
  InvalidHandle: READER_GONE,
  InvalidValue: READER_GONE,
  NoReadersAvailable: READER_GONE,
  ReaderUnavailable: READER_GONE,
  UnknownReader: READER_GONE,
  NoSmartCard: REMOVED,
  RemovedCard: REMOVED,
  ResetCard: ['CARD_REMOVED', 'Another program or the system reset the card. Connect again.'],
  UnpoweredCard: ['CARD_REMOVED', 'The card lost power. Connect again.'],
  UnresponsiveCard: MUTE,
  UnsupportedCard: MUTE,
  SharingViolation: ['UNAVAILABLE', 'Another program is using the card. Close it and try again.'],
  SecurityViolation: DENIED,
  NoAccess: DENIED,
  // Windows's own ERROR_ACCESS_DENIED.
  AccessDenied: DENIED,
};

/** pcsc-mini's name for a failure, such as `RemovedCard`. */
export function nativeCode(error: unknown): string {
  return String((error as { code?: unknown } | undefined)?.code ?? 'UnknownError');
}

/** Puts a failure of pcsc-mini in the SDK's terms. `sent`: a command may have reached the card. */
export function translate(cause: unknown, sent = false): Acr3901Error {
  if (cause instanceof Acr3901Error) return cause;
  const name = nativeCode(cause);
  if (TRANSLATIONS[name] === DENIED) {
    const denied = process.platform === 'win32' ? DENIED_BY_WINDOWS : DENIED;
    return new Acr3901Error(...denied, { cause, reason: 'no-permission' });
  }
  const [code, message] = TRANSLATIONS[name] ?? [
    'READER_ERROR',
    `PC/SC failed with ${name}. Connect again; if it repeats, unplug and replug the reader.`,
  ];
  // PC/SC reports these two before it sends anything.
  const outcomeUnknown = sent && name !== 'ResetCard' && name !== 'SharingViolation';
  return new Acr3901Error(code, message, sent ? { cause, outcomeUnknown } : { cause });
}

/** Whether connecting failed because the card gives no ATR, or none that the driver can use. */
export const isMute = (error: unknown): boolean =>
  /^(UnresponsiveCard|UnpoweredCard|UnsupportedCard|ProtoMismatch)$/.test(nativeCode(error));

/** Before there is a handle, no card has been lost: it is missing or mute. */
export function connectFailure(cause: unknown): Acr3901Error {
  if (isMute(cause)) return new Acr3901Error(...MUTE, { cause });
  const error = translate(cause);
  if (error.code !== 'CARD_REMOVED') return error;
  return new Acr3901Error('NO_CARD', 'There is no card in the reader. Insert one.', { cause });
}

export const cardGone = (): Acr3901Error => new Acr3901Error(...REMOVED);
export const readerGone = (): Acr3901Error => new Acr3901Error(...READER_GONE);

/** For a failure to reach the service in the first place. */
export function serviceUnavailable(cause: unknown): Acr3901Error {
  if (TRANSLATIONS[nativeCode(cause)] === DENIED) return translate(cause);
  const advice =
    START_SERVICE[process.platform] ?? 'Install pcscd, then: sudo systemctl start pcscd.socket';
  return new Acr3901Error('UNAVAILABLE', `The PC/SC service is not running. ${advice}`, { cause });
}

export function watcherFailed(cause: unknown): Acr3901Error {
  // pcsc-mini aborts on a longer name, on macOS only.
  const longName =
    process.platform === 'darwin' ? ' Unplug any reader whose name is longer than 52 bytes.' : '';
  return new Acr3901Error(
    'UNAVAILABLE',
    'The process that watches PC/SC did not start, or ended.',
    {
      cause,
      reason: 'no-watcher',
      remedy: `Check that this program may start Node. A packaged program must name a Node executable with the option nodePath.${longName}`,
    },
  );
}

const ALLOW_ESCAPES: Partial<Record<NodeJS.Platform, string>> = {
  win32:
    "Install ACS's driver, or set the DWORD EscapeCommandEnable to 1 under " +
    'HKLM\\SYSTEM\\CurrentControlSet\\Enum\\USB\\VID_072F&PID_B000\\<instance>\\Device Parameters ' +
    'and plug the reader in again.',
  darwin: "Apple's driver has no setting for them: install ACS's acsccid driver.",
};

export function escapeRefused(cause: unknown, platform = process.platform): Acr3901Error {
  const advice =
    ALLOW_ESCAPES[platform] ??
    'Set ifdDriverOptions to 0x0001 in /etc/libccid_Info.plist and restart pcscd, ' +
      "or install ACS's driver (libacsccid1).";
  return new Acr3901Error('UNSUPPORTED', 'The PC/SC driver refuses escape commands.', {
    cause,
    reason: 'escapes-blocked',
    remedy: advice,
  });
}
