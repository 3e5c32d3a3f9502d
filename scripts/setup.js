// Readies a checkout: packages, build and browser. Each step is skipped when it is done already.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));

/** @type {(command: string, output: 'ignore' | NodeJS.WriteStream) => void} */
function run(command, output) {
  const { status } = spawnSync(command, { cwd: root, shell: true, stdio: ['ignore', output, process.stderr] });
  if (status !== 0) process.exit(status ?? 1);
}

/** @type {(file: string) => Record<string, { version?: string, optional?: boolean }>} */
const packagesIn = (file) =>
  existsSync(join(root, file)) ? JSON.parse(readFileSync(join(root, file), 'utf8')).packages : {};

const installed = packagesIn('node_modules/.package-lock.json');
const isInstalled = Object.entries(packagesIn('package-lock.json')).every(
  ([path, { version, optional }]) => path === '' || optional || installed[path]?.version === version,
);
if (!isInstalled) {
  process.stderr.write('Installing packages: npm ci\n');
  run('npm ci --include=dev --ignore-scripts', process.stderr);
}
await import('./build.js');
if (!process.argv.includes('--no-browser')) run(`"${process.execPath}" bin/whisperfield.js setup`, 'ignore');
