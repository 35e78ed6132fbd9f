import {
  CcidAssembler,
  decodeCcidMessage,
  encodeCcidMessage,
  fromHex,
  toHex,
} from '@acr3901/codec';
import {
  decodeT1Block,
  encodePps,
  encodeT1Block,
  parseAtr,
  toT0Tpdu,
  transmit,
} from '@acr3901/iso7816';
import { describeWith, lacking, outsideData, readJson } from '@acr3901-internal/testing/needs';
import { expect, test } from 'vitest';
import {
  chainApdu,
  chooseParameters,
  decodeParameters,
  decodeUsbReply,
  NotificationDecoder,
  usbCommands,
  usbError,
} from '../src/index.js';

const path = outsideData('ccid-traces.json');

/** Builds, from its meaning, the command that a log shows. */
function rebuild(name, { specific: [b7, b8], data }) {
  return {
    IccPowerOn: () => usbCommands.powerOn([undefined, 5, 3, 1.8][b7]),
    IccPowerOff: usbCommands.powerOff,
    GetSlotStatus: usbCommands.slotStatus,
    XfrBlock: () => usbCommands.xfrBlock(data, { wtx: b7, position: b8 }),
    SetParameters: () => usbCommands.setParameters(decodeParameters(b7, data)),
  }[name]();
}

describeWith('logs of real USB readers', lacking(path), () => {
  const { traces } = readJson(path);
  const messagesOf = (id) =>
    traces.find((trace) => trace.id === id).messages.map(({ hex }) => fromHex(hex));
  const dataOf = (id, i) => decodeCcidMessage(messagesOf(id)[i]).data;
  const replyOf = (id, i) => decodeUsbReply(decodeCcidMessage(messagesOf(id)[i]));

  test.each(traces.filter(({ layer }) => layer !== 'apdu'))(
    '$id decodes as described',
    ({ messages }) => {
      const assembler = new CcidAssembler(271);
      for (const { dir, hex, ccid, t1, note } of messages) {
        let bytes = fromHex(hex);
        if (dir === 'int') {
          expect(new NotificationDecoder().push(bytes)).toEqual({
            kind: 'slotChange',
            present: note.includes('present'),
            changed: true,
          });
        } else if (ccid) {
          const message = assembler.push(bytes);
          expect([message.data.length, message.slot, message.seq]).toEqual([
            ccid.length,
            ccid.slot,
            ccid.seq,
          ]);
          if (dir === 'out') {
            const command = rebuild(ccid.type, message);
            expect([command.name, toHex(encodeCcidMessage({ ...command, seq: ccid.seq }))]).toEqual(
              [ccid.type, hex],
            );
          } else {
            expect(decodeUsbReply(message)).toMatchObject({
              name: ccid.type,
              presence: ['powered', 'present', 'absent'][ccid.iccStatus],
              outcome: ['done', 'failed'][ccid.commandStatus],
              error: ccid.error,
              detail: ccid.byte9,
            });
          }
          bytes = message.data;
        } else if (!t1) expect(assembler.push(bytes)).toBeUndefined();
        if (t1) {
          const block = decodeT1Block(bytes);
          expect({ ...block, inf: toHex(block.inf ?? []) }).toEqual(t1);
          expect(encodeT1Block(block)).toEqual(bytes);
        }
      }
    },
  );

  test('from the same ATR we send the PPS and parameters that libccid sent', () => {
    const parameters = chooseParameters(parseAtr(dataOf('t1-power-on', 1)));
    expect(encodePps(parameters.protocol, parameters.fiDi)).toEqual(dataOf('host-pps', 0));
    expect(encodeCcidMessage({ ...usbCommands.setParameters(parameters), seq: 14 })).toEqual(
      messagesOf('set-parameters-t1')[0],
    );
    expect(toT0Tpdu(dataOf('case1-apdu-level', 0))).toEqual(dataOf('case1-t0-tpdu', 0));
  });

  test('a chained response is asked for as in the log', () => {
    const chain = chainApdu(dataOf('extended-response-chain', 0), 261);
    chain.next();
    const { detail, data } = replyOf('extended-response-chain', 1);
    const next = chain.next({ position: detail, data }).value;
    expect(encodeCcidMessage({ ...usbCommands.xfrBlock(next.data, next), seq: 3 })).toEqual(
      messagesOf('extended-response-chain')[2],
    );
  });

  test('61xx and 6Cxx are followed as in the log', async () => {
    const [select, more, getResponse, read, wrongLe, again] = messagesOf('t0-61-6c');
    const answers = [more, fromHex('9000'), wrongLe, fromHex('9000')];
    const sent = [];
    const channel = { exchange: async (command) => sent.push(command) && answers.shift() };
    await transmit(channel, select);
    await transmit(channel, read);
    expect(sent).toEqual([select, getResponse, read, again]);
  });

  test('an error byte below 80 names an offset', () => {
    expect(usbError(usbCommands.slotStatus(), replyOf('error-is-offset', 0)).message).toContain(
      'byte 17',
    );
  });
});
