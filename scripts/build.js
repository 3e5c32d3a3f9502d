// Builds dist/ unless it matches the sources already.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const stamp = join(root, 'dist', '.sources');
const SOURCES = ['src', 'shaders', 'examples', 'index.html', 'headless.html', 'vite.config.ts', 'package.json'];

/** @type {(path: string) => string[]} */
const filesIn = (path) =>
  statSync(path).isDirectory() ? readdirSync(path).flatMap((name) => filesIn(join(path, name))) : [path];

const hash = createHash('sha256');
for (const file of SOURCES.flatMap((source) => filesIn(join(root, source))).sort()) {
  hash.update(file.slice(root.length)).update(readFileSync(file));
}
const sources = hash.digest('hex');

if (process.argv.includes('--force') || !existsSync(stamp) || readFileSync(stamp, 'utf8') !== sources) {
  process.stderr.write('Building whisperfield ...\n');
  rmSync(stamp, { force: true });
  /** @type {(program: string, ...words: string[]) => unknown} */
  const run = (program, ...words) =>
    execFileSync(process.execPath, [join(root, 'node_modules', program), ...words], {
      cwd: root,
      env: { ...process.env, NODE_ENV: 'production' },
      stdio: ['ignore', process.stderr, process.stderr],
    });
  run('vite/bin/vite.js', 'build', '--logLevel', 'warn');
  run('vite/bin/vite.js', 'build', '--logLevel', 'warn', '--mode', 'library');
  run('typescript/bin/tsc', '--project', 'tsconfig.types.json', '--noCheck');
  writeFileSync(stamp, sources);
}
