// Each `require` must run in its turn: the phone, then the SDK on top of it.
require('react-native/Libraries/Core/InitializeCore');
require('./native.js');

const globals = () => Object.getOwnPropertyNames(globalThis);
const before = globals();

async function run() {
  for (const [name, job] of Object.entries(require('./jobs.js').JOBS)) {
    try {
      print(JSON.stringify([name, await job()]));
    } catch (error) {
      print(JSON.stringify([name, { failed: `${error.stack}\n${error.cause?.stack}` }]));
    }
  }
  print(JSON.stringify(['addedGlobals', globals().filter((name) => !before.includes(name))]));
}

run().catch((error) => print(`Uncaught: ${error.stack}`));
