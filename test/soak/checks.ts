import { getEventListeners } from 'node:events';
import { toHex } from '@acr3901/codec';
import { Acr3901Error } from '@acr3901/types';
import type { Apdu } from './records.js';
import type { Violation } from './rules.js';
import type { World } from './world.js';

const OWN_CARD = 'an APDU reaches its own card, whole and in turn';
const RUNS_LATE = 'nothing runs after its caller was told that nothing did';
const GET_RESPONSE = /^[08]0 C0 00 00 ..$/;

const label = ({ bytes }: Apdu): string => toHex(bytes.subarray(0, 12));

function* checkCalls({ records }: World): Generator<Violation> {
  for (const [i, record] of records.calls.entries()) {
    const { name, apdus, signal, settled, failed, error, wrong, ranBefore, mustNotRun } = record;
    const call = `#${i + 1} ${name}`;
    if (!settled) yield { rule: 'every call settles', detail: `${call} hangs` };
    else if (signal && getEventListeners(signal, 'abort').length > 0) {
      yield { rule: 'no timer or listener is left', detail: `${call} still listens for an abort` };
    }
    if (wrong !== undefined)
      yield { rule: "no call gets another's reply", detail: `${call} got ${wrong}` };
    if (!failed) continue;
    if (!(error instanceof Acr3901Error) || /TypeError|RangeError/.test(`${error.cause}`)) {
      yield { rule: 'errors are typed', detail: `${call} threw ${error}` };
      continue;
    }
    if (mustNotRun?.runs.length) {
      yield { rule: RUNS_LATE, detail: `${call} failed, and the call that it had queued ran` };
    }
    if (error.outcomeUnknown || apdus.every(({ runs }) => runs.length === 0)) continue;
    const detail = `${call} ran, but its ${error.code} has outcomeUnknown ${error.outcomeUnknown}`;
    yield { rule: ranBefore ? 'errors are truthful' : RUNS_LATE, detail };
  }
}

function* checkRuns({ records }: World): Generator<Violation> {
  const cycles = new Map<object, number>();
  for (const run of records.runs) {
    const { apdu, hex, atr, cycle } = run;
    if (!apdu) {
      if (!GET_RESPONSE.test(hex)) yield { rule: OWN_CARD, detail: `nobody sent ${hex}` };
      continue;
    }
    if (apdu.runs[0] !== run)
      yield { rule: 'no APDU runs twice', detail: `${label(apdu)} ran again` };
    if (!cycles.has(apdu.handle)) cycles.set(apdu.handle, cycle);
    if (cycles.get(apdu.handle) !== cycle) {
      yield { rule: OWN_CARD, detail: `${label(apdu)} reached another power cycle` };
    } else if (atr !== toHex(apdu.handle.atr)) {
      yield { rule: OWN_CARD, detail: `${label(apdu)} reached ${atr}` };
    }
  }
  const order = records.runs.flatMap(({ apdu }) => apdu ?? []);
  for (const transaction of records.transactions) {
    const inside = order.map((apdu) => transaction.includes(apdu));
    const intruder = inside.indexOf(false, inside.indexOf(true));
    if (intruder >= 0 && intruder < inside.lastIndexOf(true)) {
      yield { rule: OWN_CARD, detail: `${label(order[intruder])} broke into a transaction` };
    }
  }
}

/** A key may be shown again only while no refusal of it has come through, and three times at most. */
function* checkKey({ failedAuthentications, records }: World): Generator<Violation> {
  if (failedAuthentications <= 3 && !records.proofAfterRefusal) return;
  const detail = `the reader counted ${failedAuthentications} wrong keys`;
  yield { rule: 'a wrong key is not repeated', detail };
}

/** The rules that can be judged from the records, once a schedule is over. */
export function* checkRecords(world: World): Generator<Violation> {
  yield* world.violations;
  yield* checkCalls(world);
  yield* checkRuns(world);
  yield* checkKey(world);
}
