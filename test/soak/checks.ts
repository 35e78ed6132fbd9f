import { getEventListeners } from 'node:events';
import { toHex } from '@acr3901/codec';
import { Acr3901Error } from '@acr3901/types';
import type { Apdu, BlindSpot, Exchange } from './ledger.js';
import type { Breach } from './rules.js';
import type { World } from './world.js';

const OWN_CARD = 'an APDU reaches its own card, whole and in turn';
const RUNS_LATE = 'nothing runs after its caller was told that nothing did';
const GET_RESPONSE = /^[08]0 C0 00 00 ..$/;

const label = ({ bytes }: Apdu): string => toHex(bytes.subarray(0, 12));
const hitOn = (exchange?: Exchange): BlindSpot | undefined =>
  exchange?.commandHits[0] ?? exchange?.replyHits[0];
/** A damaged ATR or parameter leaves host and card speaking different protocols. */
export const damageAt = (powerOn?: Exchange): BlindSpot | undefined =>
  [...(powerOn?.commandHits ?? []), ...(powerOn?.replyHits ?? [])].find(
    (hit) => hit === 'USB damage',
  );

/** The copy of a power-on may power a swapped card, which then gets the other's T=1 blocks. */
const copyOf = (powerOn?: Exchange): BlindSpot | undefined =>
  powerOn?.commandHits.find((hit) => hit === 'USB command doubled');

function* checkCalls({ ledger }: World): Generator<Breach> {
  for (const [
    i,
    { name, apdus, signal, settled, failed, error, wrong, ranBefore, withdrawn },
  ] of ledger.calls.entries()) {
    const call = `#${i + 1} ${name}`;
    if (!settled) yield { rule: 'every call settles', detail: `${call} hangs` };
    else if (signal && getEventListeners(signal, 'abort').length > 0) {
      yield { rule: 'no timer or listener is left', detail: `${call} still listens for an abort` };
    }
    if (wrong) {
      const excuse = wrong.exchanges
        .map((each) => hitOn(each) ?? damageAt((each as Apdu).powerOn))
        .find(Boolean);
      yield { rule: "no call gets another's reply", detail: `${call} got ${wrong.detail}`, excuse };
    }
    if (!failed) continue;
    const rule = 'errors are typed and truthful';
    if (!(error instanceof Acr3901Error) || /TypeError|RangeError/.test(`${error.cause}`)) {
      yield { rule, detail: `${call} threw ${error}` };
      continue;
    }
    if (withdrawn?.runs.length) {
      yield { rule: RUNS_LATE, detail: `${call} failed, and the call that it had queued ran` };
    }
    if (error.outcomeUnknown || apdus.every(({ runs }) => runs.length === 0)) continue;
    const detail = `${call} ran, but its ${error.code} has outcomeUnknown ${error.outcomeUnknown}`;
    yield { rule: ranBefore ? rule : RUNS_LATE, detail };
  }
}

function* checkRuns({ ledger }: World): Generator<Breach> {
  const cycles = new Map<object, number>();
  const garblers = [...ledger.commandHits];
  const restarted = ({ handle }: Apdu): BlindSpot | undefined =>
    [...ledger.apdus.values()].some((apdu) => apdu.handle === handle && apdu.becamePowerOn)
      ? 'USB damage'
      : undefined;
  for (const run of ledger.runs) {
    const { apdu, hex, atr, cycle } = run;
    if (!apdu) {
      if (GET_RESPONSE.test(hex)) continue;
      const excuse = damageAt(run.powerOn) ?? copyOf(run.powerOn) ?? garblers.shift();
      yield { rule: OWN_CARD, detail: `nobody sent ${hex}`, excuse };
      continue;
    }
    const repeat = apdu.runs.indexOf(run);
    if (repeat > 0) {
      const excuse = apdu.commandHits.filter((hit) => hit.endsWith('command doubled'))[repeat - 1];
      yield { rule: 'no APDU runs twice', detail: `${label(apdu)} ran again`, excuse };
    }
    if (!cycles.has(apdu.handle)) cycles.set(apdu.handle, cycle);
    if (cycles.get(apdu.handle) !== cycle) {
      const detail = `${label(apdu)} reached another power cycle`;
      yield { rule: OWN_CARD, detail, excuse: restarted(apdu) };
    } else if (atr !== toHex(apdu.handle.atr)) {
      yield {
        rule: OWN_CARD,
        detail: `${label(apdu)} reached ${atr}`,
        excuse: hitOn(apdu.powerOn) ?? restarted(apdu),
      };
    }
  }
  const order = ledger.runs.flatMap(({ apdu }) => apdu ?? []);
  for (const unit of ledger.transactions) {
    const inside = order.map((apdu) => unit.includes(apdu));
    const intruder = inside.indexOf(false, inside.indexOf(true));
    if (intruder >= 0 && intruder < inside.lastIndexOf(true)) {
      yield { rule: OWN_CARD, detail: `${label(order[intruder])} broke into a transaction` };
    }
  }
}

/** The rules that can be judged from the records, once a schedule is over. */
export function* checkRecords(world: World): Generator<Breach> {
  yield* world.breaches;
  yield* checkCalls(world);
  yield* checkRuns(world);
  if (world.failedAuthentications > 1) {
    const detail = `the reader counted ${world.failedAuthentications} wrong keys`;
    yield { rule: 'at most one authentication fails', detail };
  }
}
