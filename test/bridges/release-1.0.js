import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const RELEASE = 'aac47a0';
const ROOT = fileURLToPath(new URL('../../', import.meta.url));

/** Both entries of 1.0, from the repository's history. They are unpacked where they find the NATS client. */
export function loadRelease() {
  mkdirSync(join(ROOT, '.tmp'), { recursive: true });
  const folder = mkdtempSync(join(ROOT, '.tmp/release-'));
  try {
    const input = execFileSync('git', ['archive', RELEASE, 'dist'], { cwd: ROOT, maxBuffer: 2 ** 26 });
    execFileSync('tar', ['-x', '-C', folder], { input });
    const load = createRequire(join(folder, 'dist/'));
    return { ...load('./tickwire.cjs'), ...load('./nats.cjs') };
  } finally {
    rmSync(folder, { recursive: true });
  }
}
