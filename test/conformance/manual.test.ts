import { createDecipheriv } from 'node:crypto';
import { answerChallenge, defaultMasterKey, encryptKeyRewrite, seal, unseal } from '@acr3901/auth';
import * as ccid from '@acr3901/ccid';
import { concatBytes, decodeFrame, encodeFrame, fragment, fromHex, toHex } from '@acr3901/codec';
import { parseAtr } from '@acr3901/iso7816';
import { pattern } from '@acr3901-internal/testing/cards';
import { fixture } from '@acr3901-internal/testing/needs';
import { byte, bytes, survivesAnyBytes } from '@acr3901-internal/testing/properties';
import fc from 'fast-check';
import { expect, test } from 'vitest';

const { manual, other, derived } = fixture('manual-bluetooth.json');
const hex = (input) => toHex(input, ' ');
const frame = (command, payload = new Uint8Array()) => ({
  type: ccid.BLUETOOTH_COMMANDS[command].type,
  payload,
});
const encoded = (command, payload?) => hex(encodeFrame(frame(command, payload)));
const decoded = (text) => ccid.decodeBluetoothReply(decodeFrame(fromHex(text)));

/** Checks a command's bytes, and returns the payload of its reply. */
function exchange(vector, command, payload?) {
  expect(encoded(command, payload)).toBe(vector.request);
  if (!vector.response) return undefined;
  expect(decoded(vector.response)).toMatchObject({ kind: 'reply', to: command });
  return decoded(vector.response).payload;
}

function parameters(vector, atr) {
  const chosen = ccid.chooseParameters(parseAtr(atr));
  const reply = exchange(
    vector,
    'setParameters',
    concatBytes([chosen.protocol], ccid.encodeParameters(chosen)),
  );
  expect(ccid.decodeParameters(reply[0], reply.subarray(1))).toEqual(chosen);
}

function control(vector, named, result) {
  expect(hex(named.body)).toBe(vector.request);
  expect(named.decode(fromHex(vector.response))).toEqual(result);
}

/** Runs a chain whose data bytes the manual leaves open. */
function chain({ steps }, apdu, responseLength) {
  const run = ccid.chainApdu(apdu, 261);
  let step = run.next();
  for (const { request, response } of steps) {
    const sent = encoded('apdu2', concatBytes([step.value.position], step.value.data));
    expect(sent.startsWith(request.frame ?? request.head)).toBe(true);
    expect(step.value.data).toHaveLength(request.freeBytes ?? fromHex(request.frame).length - 5);
    const open =
      response.head &&
      concatBytes(
        fromHex(response.head),
        pattern(response.freeBytes),
        fromHex(response.tail ?? ''),
      );
    const { payload } = decoded(response.frame ?? toHex([...open, open.reduce((a, b) => a ^ b)]));
    step = run.next({ position: payload[0], data: payload.subarray(1) });
  }
  expect([step.done, step.value.length, hex(step.value.slice(-2))]).toEqual([
    true,
    responseLength,
    '90 00',
  ]);
}

function handshake(vector) {
  const payload = (name, text) =>
    text ? decodeFrame(fromHex(text)).payload : fromHex(vector[name]);
  const { proof, finish } = answerChallenge(
    fromHex(vector.masterKey),
    payload('challenge', vector.frame20),
    fromHex(vector.rndB),
  );
  expect(proof).toEqual(payload('hostProof', vector.frame71));
  const readerProof = payload('readerProof', vector.frame21);
  expect(hex(finish(readerProof))).toBe(
    vector.sessionKey ?? `${vector.rndA.slice(0, 24)}${vector.rndB.slice(0, 23)}`,
  );
  expect(() => finish(readerProof.map((value) => value ^ 1))).toThrow('did not prove');
}

/** The manual fills with FF and we with 00, so a command is compared once it is decrypted. */
function envelope(vector) {
  const key = fromHex(vector.sessionKey);
  const outer = decodeFrame(fromHex(vector.outer));
  expect(fragment(encodeFrame(outer)).map(hex)).toEqual(vector.packets);
  expect(hex(encodeFrame(unseal(key, { ...outer, type: 0x22 })))).toBe(vector.inner);
  if (outer.type === 0x22) return;
  const ours = seal(key, decodeFrame(fromHex(vector.inner)));
  const padded = fromHex(vector.padded).fill(0, fromHex(vector.inner).length);
  const decipher = createDecipheriv('aes-128-cbc', key, new Uint8Array(16)).setAutoPadding(false);
  expect([ours.type, hex(decipher.update(ours.payload))]).toEqual([0x72, hex(padded)]);
}

/** The ACR3901T-W1's own escapes have no named method, and pass through as they are. */
function rawEscape({ request, response }) {
  const body = fromHex(request);
  expect(decodeFrame(encodeFrame(frame('escape', body)))).toEqual({ type: 0x6b, payload: body });
  expect(hex(ccid.decodeBluetoothReply({ type: 0x15, payload: fromHex(response) }).payload)).toBe(
    response,
  );
}

const checks = {
  checksum: (v) => exchange(v, 'powerOn'),
  'power-on': (v) => {
    expect(hex(exchange(v, 'powerOn'))).toBe(v.atr);
    expect(parseAtr(v.atr).problems).toEqual([]);
  },
  'power-off': (v) => exchange(v, 'powerOff'),
  'get-card-presence': (v) => expect(ccid.decodePresence(exchange(v, 'presence'))).toBe('powered'),
  apdu: (v) => expect(hex(exchange(v, 'apdu', fromHex(v.commandApdu)))).toBe(v.responseApdu),
  'set-parameters-t0': (v) => parameters(v, '3B 00'),
  'set-parameters-t1': (v) => parameters(v, '3B 90 96 81 31 FE 45 0D'),
  'apdu2-send-600': (v) => chain(v, pattern(600), 2),
  'apdu2-receive-600': (v) => chain(v, fromHex('00 B0 87 00 00 02 58'), 602),
  'auth-request': (v) => exchange(v, 'challenge'),
  'encrypted-power-on-shape': (v) => {
    const sealed = encodeFrame(seal(defaultMasterKey(), frame('powerOn')));
    expect([hex(sealed.slice(0, 3)), sealed.length]).toEqual([v.head, v.totalLength]);
  },
  'get-serial-number': (v) =>
    control(v, ccid.escapes.serialNumber(), new Uint8Array(10).fill(0xff)),
  'get-firmware-version': (v) => control(v, ccid.escapes.firmwareVersion(), v.text),
  'set-sleep-90s': (v) => control(v, ccid.escapes.setSleepTime(90), undefined),
  'get-device-address': (v) => control(v, ccid.escapes.bluetoothAddress(), fromHex('AABBCCDDEEFF')),
  'set-tx-power': (v) => control(v, ccid.escapes.setTxPower(-18), undefined),
  'read-tx-power': (v) => control(v, ccid.escapes.txPower(), -18),
  'master-key-reset-request': (v) =>
    control(v, ccid.escapes.keyRewriteChallenge(), new Uint8Array(16).fill(0x11)),
  'rewrite-master-key': (v) =>
    control(
      v,
      ccid.escapes.rewriteMasterKey(
        encryptKeyRewrite(fromHex(v.oldKey), fromHex(v.newKey), fromHex(v.random)),
      ),
      undefined,
    ),
  'card-status-notifications': (v) =>
    expect(new ccid.StatusDecoder().push(fromHex(`${v.absent} ${v.present} ${v.sleep}`))).toEqual([
      'removed',
      'inserted',
      'sleep',
    ]),
  'error-authentication-required': (v) =>
    expect(decoded(v.response).error).toMatchObject({
      code: 'AUTH_REQUIRED',
      readerCode: v.errorCode,
    }),
};
const byKind = { handshake, encrypted: envelope, escape: rawEscape };

test.each([...manual, ...other, ...derived])('the vector $name', (vector) => {
  expect.hasAssertions();
  (checks[vector.name] ?? byKind[vector.kind])(vector);
});

test('the envelope round-trips, and survives any bytes', () => {
  fc.assert(
    fc.property(bytes(16, 16), fc.record({ type: byte, payload: bytes() }), (key, inner) => {
      expect(unseal(key, { ...seal(key, inner), type: 0x22 })).toEqual(inner);
    }),
  );
  survivesAnyBytes((payload) => unseal(defaultMasterKey(), { type: 0x22, payload }), bytes(16, 16));
  survivesAnyBytes(
    (input) => answerChallenge(defaultMasterKey(), input).finish(input),
    bytes(16, 16),
  );
});
