import { expect, onTestFinished, test, vi } from 'vitest';
import { connectFailure, serviceUnavailable } from '../src/pcsc/errors.js';
import { installAdvice } from '../src/pcsc/native.js';

test.each([
  ['win32', 'AccessDenied', /^Windows refused/],
  ['win32', 'NoAccess', /^Windows refused/],
  ['linux', 'SecurityViolation', /polkit/],
])('on %s, %s is a refusal and not a stopped service', (platform, code, message) => {
  const spy = vi.spyOn(process, 'platform', 'get').mockReturnValue(platform);
  onTestFinished(() => spy.mockRestore());
  for (const explain of [serviceUnavailable, connectFailure]) {
    expect(explain({ code })).toMatchObject({
      code: 'UNAVAILABLE',
      reason: 'no-permission',
      message: expect.stringMatching(message),
    });
  }
  expect(serviceUnavailable({ code: 'NoService' }).message).toMatch(/not running/);
});

test.each([
  ['linux', 'arm', /32-bit ARM: use raw USB/],
  ['win32', 'ia32', /64-bit Node/],
  ['linux', 'ia32', /npm install/],
])('on %s %s, the advice for a missing pcsc-mini can be followed', (platform, arch, advice) => {
  const spy = vi.spyOn(process, 'arch', 'get').mockReturnValue(arch);
  onTestFinished(() => spy.mockRestore());
  expect(installAdvice(platform)).toMatch(advice);
});
