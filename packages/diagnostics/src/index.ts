export type { TraceEvent } from '@acr3901/reader';
export type {
  BluetoothEndpoint,
  CallOptions,
  Endpoint,
  ErrorCode,
  GattLink,
  KeyLedger,
  MachineCheck,
  Slot,
  UsbLink,
} from '@acr3901/types';
export { examineBluetooth, examinePcsc, examineUsb } from './examine.js';
export type { Finding } from './finding.js';
export type { BluetoothExamineOptions, ExamineOptions, KeyRecords } from './options.js';
export { anonymize } from './redact.js';
export { formatReport, type ReaderReport } from './report.js';
