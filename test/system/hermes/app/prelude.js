// What a phone's native side sets up before the bundle runs. Metro does not see this file, and the
// test's Hermes is of 2022, so it has no classes or async arrows.
((global) => {
  global.RN$Bridgeless = true;
  global.RN$useAlwaysAvailableJSErrorHandling = true;
  global.RN$registerCallableModule = () => {};
  global.RN$handleException = (error) => {
    print(`Uncaught: ${error?.stack ?? error}`);
    return true;
  };
  global.nativeLoggingHook = (text) => print(text);

  const constants = { reactNativeVersion: { major: 0, minor: 86, patch: 3 }, Version: 35 };
  global.nativeModuleProxy = {
    PlatformConstants: { getConstants: () => constants },
    NativeMicrotasksCxx: { queueMicrotask: (job) => HermesInternal.enqueueJob(job) },
    NativeReactNativeFeatureFlagsCxx: new Proxy({}, { get: () => () => {} }),
  };

  // This Hermes ignores a timer's delay, so time is kept here, and its timer only takes turns.
  const takeTurn = global.setTimeout;
  const timers = new Map();
  let [now, lastId] = [0, 0];
  global.nativePerformanceNow = () => now;
  global.clearTimeout = (id) => void timers.delete(id);
  global.clearInterval = global.clearTimeout;
  global.setTimeout = (action, delay = 0) => schedule(++lastId, action, delay);
  global.setInterval = (action, delay) => {
    const id = ++lastId;
    const repeat = () => {
      schedule(id, repeat, delay);
      action();
    };
    return schedule(id, repeat, delay);
  };

  function schedule(id, action, delay) {
    timers.set(id, { id, time: now + delay, action });
    takeTurn(() => {
      const [next] = [...timers.values()].sort((a, b) => a.time - b.time || a.id - b.id);
      if (!next) return;
      timers.delete(next.id);
      now = next.time;
      next.action();
    });
    return id;
  }

  // The Hermes of React Native 0.81 and later has these, and this one does not.
  const define = (owner, name, value) =>
    owner[name] ||
    Object.defineProperty(owner, name, { value, configurable: true, writable: true });
  for (const type of [Array, String, Object.getPrototypeOf(Uint8Array)]) {
    define(type.prototype, 'at', function (index) {
      return this[index < 0 ? this.length + index : index];
    });
  }
  define(Promise, 'allSettled', (promises) =>
    Promise.all(
      Array.from(promises, (one) =>
        Promise.resolve(one).then(
          (value) => ({ status: 'fulfilled', value }),
          (reason) => ({ status: 'rejected', reason }),
        ),
      ),
    ),
  );
  const bytesOf = (text) => Uint8Array.from(text, (unit) => unit.charCodeAt(0));
  define(global, 'TextEncoder', function TextEncoder() {
    this.encode = (text) => bytesOf(unescape(encodeURIComponent(text)));
  });
})(globalThis);
