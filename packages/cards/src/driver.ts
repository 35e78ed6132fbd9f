// The helpers that the built-in drivers are written with, for drivers of your own.
export type { ResponseApdu, Tlv } from '@acr3901/iso7816';
export type { ApduChannel } from '@acr3901/types';
export type {
  CardDisplay,
  CardDriver,
  FieldDisplay,
  Person,
  ProbeHints,
  Progress,
  ReadOptions,
} from './card-driver.js';
export {
  fileStatusError,
  selectFile,
  selectIfPresent,
  transmitOptional,
  transmitOrThrow,
  transmitRaw,
  trySelect,
} from './commands.js';
export {
  isoDate,
  latin1,
  malformed,
  omitEmpty,
  parseDayFirst,
  parseYearFirst,
  type Sex,
  trim,
} from './fields.js';
export { unwrap, valueOfTag } from './formats/ber.js';
export { type FileLayout, readFile } from './read-file.js';
