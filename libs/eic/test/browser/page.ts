/** The script of the tests' page, and of a worker of theirs. It offers its names as `kit`, and watches the workers that eic starts. */
import * as questions from './questions.js';

const workers = {
  started: 0,
  running: 0,
  /** The name of each job that a worker was sent. */
  jobs: [],
  /** How many of those came with the setup of an analysis. */
  setups: 0,
  /** A job that a worker never gets, so that it seems busy for ever. */
  withheld: undefined,
};

globalThis.Worker = class extends Worker {
  #isRunning = true;

  constructor(url, options) {
    super(url, options);
    workers.started++;
    workers.running++;
  }

  postMessage(message, transfer) {
    workers.jobs.push(message.job);
    if (message.input?.setup) workers.setups++;
    if (workers.withheld && message.job === workers.withheld) workers.withheld = undefined;
    else super.postMessage(message, transfer);
  }

  terminate() {
    if (this.#isRunning) workers.running--;
    this.#isRunning = false;
    super.terminate();
  }
};

/** How often the event loop came round while `work` was under way. */
async function turnsDuring(work) {
  const { port1, port2 } = new MessageChannel();
  let turns = 0;
  port1.onmessage = () => port2.postMessage(++turns);
  port2.postMessage(0);
  await work();
  port1.close();
  return turns;
}

async function until(condition) {
  while (!condition()) await new Promise((resolve) => setTimeout(resolve));
}

const LIBRARY = '/eic/index.js';

globalThis.loadingKit = import(LIBRARY).then((eic) => ({
  ...questions,
  eic,
  workers,
  turnsDuring,
  until,
  failureOf: (call) =>
    call.then(
      () => 'it did not fail',
      (error) =>
        error instanceof eic.EicError
          ? { code: error.code, message: error.message, ...error.details }
          : `${error}`,
    ),
}));
