import { expect, onTestFinished, test, vi } from 'vitest';
import { connectFailure, serviceUnavailable } from '../src/pcsc/errors.js';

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
