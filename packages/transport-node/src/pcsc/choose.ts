import { Acr3901Error } from '@acr3901/types';

/** pcsc-mini watches no more than this. */
const MAX_READERS = 4;

const quote = (names: string[]): string => names.map((name) => `"${name}"`).join(', ');

/** Picks one reader by `wanted`, or insists on the one that an `earlier` link used. */
export function chooseReader(names: string[], wanted?: string, earlier?: string): string {
  // The bootloader shows as a reader too, and a stray command could damage the firmware.
  const usable = names.filter((name) => !/FW_Upgrade/i.test(name));
  const exact = usable.find((name) => name === (earlier ?? wanted));
  if (exact !== undefined) return exact;

  const part = (wanted ?? 'ACR3901').toLowerCase();
  const matches = earlier ? [] : usable.filter((name) => name.toLowerCase().includes(part));
  if (matches.length === 1) return matches[0];
  if (matches.length > 1) {
    throw new Acr3901Error('INVALID_ARGUMENT', `Several PC/SC readers match: ${quote(matches)}.`, {
      reason: 'several-readers',
      remedy: 'Name one of them.',
    });
  }

  const sought = earlier ?? wanted;
  const sentences = [
    sought ? `PC/SC has no reader named "${sought}".` : 'PC/SC has no ACR3901.',
    'Check that it is plugged in, with its switch on USB.',
    usable.length > 0 && `Other readers, which you can name: ${quote(usable)}.`,
    usable.length < names.length && 'A reader in firmware upgrade mode is never opened.',
    names.length >= MAX_READERS && `Only the first ${MAX_READERS} readers are seen: unplug one.`,
  ];
  throw new Acr3901Error('NOT_FOUND', sentences.filter(Boolean).join(' '));
}
