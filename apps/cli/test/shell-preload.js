// Loaded with --import. Each line added to the file SIM_CONTROL is a call on the CLI's simulator,
// or text to print once the calls before it are made, or a signal for the CLI.
import { readFileSync } from 'node:fs';
import { register } from 'node:module';

// The bundle has its own copy of the simulator, and does not export it.
const HOOK = `export async function load(url, context, next) {
  const loaded = await next(url, context);
  if (!String(loaded.source).includes('var SimulatedReader = class')) return loaded;
  return { ...loaded, source: loaded.source + ';globalThis.captureSimulator(SimulatedReader, isoCard);' };
}`;
register(`data:text/javascript,${encodeURIComponent(HOOK)}`);

let simulator;
let newCard;
globalThis.captureSimulator = ({ prototype }, isoCard) => {
  newCard = isoCard;
  const { connect } = prototype;
  prototype.connect = function (options) {
    simulator = this;
    return connect.call(this, options);
  };
};

let done = 0;
setInterval(() => {
  const lines = readFileSync(process.env.SIM_CONTROL, 'utf8').split('\n').slice(0, -1);
  while (done < lines.length) {
    const [method, argument] = JSON.parse(lines[done++]);
    if (method === 'print') process.stderr.write(argument);
    else if (method === 'signal') process.kill(process.pid, argument);
    else simulator[method](method === 'insert' ? newCard() : argument);
  }
}, 10).unref();
