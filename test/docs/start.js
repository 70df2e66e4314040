import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { onTestFinished } from 'vitest';

/** Starts a file that a page gives, for a test that must talk to it or signal it while it runs. */
export function start(folder, file, env) {
  const child = spawn(process.execPath, [file], { cwd: folder, env: { ...process.env, ...env } });
  onTestFinished(() => child.kill('SIGKILL'));
  const lines = [];
  let stderr = '';
  const reader = createInterface({ input: child.stdout }).on('line', (line) => lines.push(line));
  child.stderr.on('data', (text) => {
    stderr += text;
  });
  const ended = once(child, 'close').then(([code, signal]) => ({ code: code ?? signal, lines, stderr }));

  /** Resolves with the first `count` lines, once they are there. */
  async function printed(count) {
    while (lines.length < count) {
      const end = await Promise.race([once(reader, 'line').then(() => undefined), ended]);
      if (end !== undefined) throw new Error(`${file} ended with ${end.code}: ${stderr}`);
    }
    return lines.slice(0, count);
  }

  function signal(name) {
    child.kill(name);
    return ended;
  }

  return { printed, signal, ended };
}
