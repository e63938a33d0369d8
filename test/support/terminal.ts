import { spawn } from 'node:child_process';
import { CLI } from './cli.ts';

const PROMPT = /(?:\[y\/n\]|[>:?]) $/;

/**
 * Runs a command and answers its questions, as a person at a terminal would. `answer` gets the question, and all that
 * was printed since the last one. It gives the line to type, or undefined to type nothing.
 */
export function converse(args, answer, { env = {}, launcher = [] } = {}) {
  const [program, ...rest] = [...launcher, process.execPath, CLI, ...args];
  const child = spawn(program, rest, { env: { ...process.env, ...env } });
  const talk = { child, stdout: '', stderr: '' };
  let heard = 0;
  talk.ended = new Promise((resolve, reject) => {
    child.stdin.on('error', () => {});
    child.stderr.setEncoding('utf8').on('data', (text) => {
      talk.stderr += text;
    });
    child.stdout.setEncoding('utf8').on('data', async (text) => {
      talk.stdout += text;
      if (!PROMPT.test(talk.stdout)) return;
      const screen = talk.stdout.slice(heard);
      heard = talk.stdout.length;
      try {
        const line = await answer(screen.slice(screen.lastIndexOf('\n') + 1).trim(), screen, talk);
        if (line !== undefined) child.stdin.write(`${line}\n`);
      } catch (error) {
        child.kill('SIGKILL');
        reject(new Error(`${error.message}\n${talk.stdout.slice(-1500)}\n${talk.stderr.slice(-1500)}`));
      }
    });
    child.on('close', (code) => resolve({ code, stdout: talk.stdout, stderr: talk.stderr }));
  });
  return talk;
}

/** Measures every step, agrees to every hook-up, and then signs or pauses. */
export function measureAll(question, screen, ending = 'sign') {
  if (question === '>') return screen.includes('Nothing is left to measure') ? ending : '';
  if (question.endsWith('[y/n]')) return question.startsWith('Do you know') ? 'n' : 'y';
  throw new Error(`Unexpected question: ${question}`);
}
