#!/usr/bin/env node
/** `eic`. It only finds the command: each one's code is loaded when it runs. */
import { COMMANDS } from './commands.js';

const [name, ...rest] = process.argv.slice(2);
if (Object.hasOwn(COMMANDS, name)) void COMMANDS[name].run(rest);
else void import('./overview.js').then(({ runOverview }) => runOverview(process.argv.slice(2)));
