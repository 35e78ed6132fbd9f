// What ACS's two Android libraries send, as recorded, played to a link with no other code between.
import { answerChallenge, defaultMasterKey, seal, unseal } from '@acr3901/auth';
import { chooseParameters, encodeParameters } from '@acr3901/ccid';
import { concatBytes, decodeFrame, encodeFrame, FrameAssembler, fragment } from '@acr3901/codec';
import { parseAtr } from '@acr3901/iso7816';
import type { ApduChannel, GattLink } from '@acr3901/types';

type Request = (type: number, payload?: Uint8Array) => Promise<Uint8Array>;

const ignore = (): void => {};

async function authenticate(link: GattLink, readsFirmware: boolean): Promise<Request> {
  const assembler = new FrameAssembler();
  let answer: (frame: Uint8Array) => void = ignore;
  let key: Uint8Array | undefined;
  const request: Request = async (type, payload = new Uint8Array()) => {
    const reply = new Promise<Uint8Array>((resolve) => {
      answer = resolve;
    });
    const frame = { type, payload };
    for (const packet of fragment(encodeFrame(key ? seal(key, frame) : frame))) {
      await link.write(packet);
    }
    const outer = decodeFrame(await reply);
    const inner = (key && unseal(key, outer)) ?? outer;
    if (inner.type & 0x80) throw new Error(`The reader refused command ${type.toString(16)}.`);
    return inner.payload;
  };

  await link.subscribe('battery', ignore);
  await link.subscribe('response', (packet) => {
    for (const frame of assembler.push(packet)) answer(frame);
  });
  await link.subscribe('status', ignore);
  if (readsFirmware) await link.read('firmware');
  const handshake = answerChallenge(defaultMasterKey(), await request(0x70));
  key = handshake.finish(await request(0x71, handshake.proof));
  return request;
}

/** acssmcio 0.5.4, the smart card library: presence, off, on, parameters, and then APDU2. */
export async function openAsSmartCardIo(link: GattLink): Promise<ApduChannel> {
  const request = await authenticate(link, true);
  await request(0x65);
  await request(0x63);
  const parameters = chooseParameters(parseAtr(await request(0x62)));
  await request(0x61, concatBytes([parameters.protocol], encodeParameters(parameters)));
  return {
    async exchange(command) {
      let reply = await request(0x67, concatBytes([0], command));
      let response = reply.subarray(1);
      while (reply[0] & 1) {
        reply = await request(0x67, Uint8Array.of(0x10));
        response = concatBytes(response, reply.subarray(1));
      }
      return response;
    },
  };
}

/** acsbt 1.0.1, the lower library. It sets no parameters, so the card keeps its slowest speed. */
export async function openAsAcsbt(link: GattLink): Promise<ApduChannel> {
  const request = await authenticate(link, false);
  await request(0x62);
  return { exchange: (command) => request(0x6f, command) };
}
