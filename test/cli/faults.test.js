import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { get } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { findBrowser, usualPlaces } from '../../src/cli/browser/locate.ts';
import { serveSite } from '../../src/cli/server.ts';
import { useWorkspace } from '../support/cli.js';

const here = useWorkspace();
const PATIENCE = { timeout: 60_000, interval: 100 };

/** Starts a long render whose browser can be told from all others by its profile's folder. */
async function startLongRender() {
  const scratch = mkdtempSync(join(tmpdir(), 'wf'));
  onTestFinished(() => rmSync(scratch, { recursive: true, force: true }));
  here.write('old.png', 'as it was');
  const run = here.start(['render', 'droplet', '--set', 'grid.samples=6000', '-o', 'old.png'], { TMPDIR: scratch });
  const processes = (pattern = '') =>
    execFileSync('ps', ['-A', '-ww', '-o', 'pid=,args='], { encoding: 'utf8' })
      .split('\n')
      .filter((line) => line.includes(scratch) && line.includes(pattern))
      .map((line) => Number.parseInt(line, 10));
  await vi.waitUntil(() => processes('--type=renderer').length > 0, PATIENCE);
  await new Promise((resolve) => setTimeout(resolve, 3000));
  const expectNothingLeft = async () => {
    await vi.waitUntil(() => processes().length === 0, PATIENCE);
    expect(readdirSync(here.folder)).toEqual(['old.png']);
    expect(here.text('old.png')).toBe('as it was');
  };
  return { ...run, scratch, processes, expectNothingLeft };
}

test('Ctrl-C leaves no browser, no profile and no half-written file', async () => {
  const { child, done, scratch, expectNothingLeft } = await startLongRender();
  child.kill('SIGINT');
  expect((await done).status).toBe(130);
  await expectNothingLeft();
  expect(readdirSync(scratch)).toEqual([]);
});

test('the browser ends even when the command is killed outright', async () => {
  const { child, expectNothingLeft } = await startLongRender();
  child.kill('SIGKILL');
  await expectNothingLeft();
});

test.each([
  ['browser', '--remote-debugging-pipe', /browser stopped/],
  ['GPU process', '--type=gpu-process', /device was lost/],
])('a killed %s fails the command', async (_, pattern, message) => {
  const { done, processes, expectNothingLeft } = await startLongRender();
  process.kill(processes(pattern)[0], 'SIGKILL');
  const { status, stderr } = await done;
  expect(stderr).toMatch(message);
  expect(status).toBe(1);
  await expectNothingLeft();
});

test('the local server answers only for its own files, host and origin', async () => {
  const server = await serveSite(new Map());
  onTestFinished(() => server.close());
  const { hostname, port, pathname } = new URL(server.url);
  const status = (path, headers) =>
    new Promise((resolve) =>
      get({ hostname, port, path, headers }, (response) => resolve(response.resume().statusCode)),
    );
  expect(hostname).toBe('127.0.0.1');
  expect(await status(pathname)).toBe(200);
  expect(await status('/index.html')).toBe(404);
  expect(await status(`${pathname}..%2f..%2fpackage.json`)).toBe(404);
  expect(await status(pathname, { host: 'example.test' })).toBe(403);
  expect(await status(pathname, { origin: 'http://example.test' })).toBe(403);
});

test('a browser is found by its setting first, and the usual places cover each system', () => {
  expect(findBrowser({ WHISPERFIELD_BROWSER: process.execPath })).toBe(process.execPath);
  expect(usualPlaces('darwin', {})).toContain('/Applications/Google Chrome.app/Contents/MacOS/Google Chrome');
  expect(usualPlaces('win32', { PROGRAMFILES: 'C:\\P' })).toContain('C:\\P\\Google\\Chrome\\Application\\chrome.exe');
});
