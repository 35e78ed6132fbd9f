export type { ApduChannel, CallOptions, ExchangeOptions } from '@acr3901/types';
export type { ResponseApdu } from './apdu.js';
export type { PinGuardOptions } from './pin-guard.js';
export type { Expectation } from './scripts/expectation.js';
export { parseHexLine } from './scripts/hex-line.js';
export {
  parseScript,
  SCRIPT_FORMATS,
  type Script,
  type ScriptCommand,
  type ScriptFormat,
  type ScriptOptions,
  type ScriptReset,
  type ScriptStep,
} from './scripts/parse.js';
export {
  type RunScriptOptions,
  runScript,
  type ScriptChannel,
  type StepResult,
} from './scripts/run.js';
