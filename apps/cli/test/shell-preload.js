// Loaded with --import. Each line added to the file SIM_CONTROL is a call on the CLI's simulator,
// or text to print once the calls before it are made, or a signal for the CLI.
import { readFileSync } from 'node:fs';
import { isoCard, SimulatedReader } from '@acr3901/simulator';

let simulator;
const { connect } = SimulatedReader.prototype;
SimulatedReader.prototype.connect = function (options) {
  simulator = this;
  return connect.call(this, options);
};

let done = 0;
setInterval(() => {
  const lines = readFileSync(process.env.SIM_CONTROL, 'utf8').split('\n').slice(0, -1);
  while (simulator && done < lines.length) {
    const [method, argument] = JSON.parse(lines[done++]);
    if (method === 'print') process.stderr.write(argument);
    else if (method === 'signal') process.kill(process.pid, argument);
    else simulator[method](method === 'insert' ? isoCard() : argument);
  }
}, 10).unref();
