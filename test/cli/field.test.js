import { readdirSync, readFileSync } from 'node:fs';
import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { useWorkspace } from '../support/cli.js';
import { fieldError, readReference } from '../support/fields.js';

const here = useWorkspace();
const reference = readReference('fields/oblique-tight-beam');
here.write('scene.json', reference.scene);
here.write('points.csv', `x,y,z\n${reference.points.join('\n')}\n`);
const flat = ({ E, H }) => ({ E: E.flat(2), H: H.flat(2) });
const NO_BROWSER = { WHISPERFIELD_BROWSER: here.path('absent') };

test.each([
  ['gpu', 1e-4],
  ['cpu', 1e-8],
])('field at listed points, by %s', async (backend, accuracy) => {
  const result = await here.json(
    'field',
    'scene.json',
    '--points',
    'points.csv',
    '--backend',
    backend,
    '-o',
    'out.json',
  );
  expect(result).toMatchObject({ backend, adapter: expect.any(String), seconds: expect.any(Number) });
  const written = JSON.parse(here.text('out.json'));
  expect(written.points).toEqual(reference.points);
  expect(fieldError(flat(written), reference)).toBeLessThan(accuracy);
});

test('npz, csv and json hold the same numbers, with --set applied', async () => {
  const grid = ['--set', 'grid.plane=xz', '--set', 'grid.size=1um', '--set', 'grid.samples=[5,3]', '--backend', 'cpu'];
  for (const format of ['npz', 'csv', 'json']) await here.json('field', 'scene.json', ...grid, '-o', `map.${format}`);
  const { points, E, H } = JSON.parse(here.text('map.json'));
  expect([points[0], points[1], points[14]]).toEqual([
    [-5e-7, 0, -5e-7],
    [-2.5e-7, 0, -5e-7],
    [5e-7, 0, 5e-7],
  ]);
  const [header, ...rows] = here.text('map.csv').trim().split('\n');
  expect(header).toMatch(/^x,y,z,Ex_re,Ex_im,.*,Hz_im$/);
  expect(rows[7].split(',').map(Number)).toEqual([points[7], E[7], H[7]].flat(2));
  const array = unzipSync(readFileSync(here.path('map.npz')))['H.npy'];
  expect(Buffer.from(array.subarray(10, 128)).toString()).toMatch(
    /'descr': '<c16', 'fortran_order': False, 'shape': \(3, 5, 3\)/,
  );
  expect([...new Float64Array(array.slice(128).buffer)].map((value) => value + 0)).toEqual(H.flat(2));
});

test('verify compares the GPU with the CPU', async () => {
  const verdict = await here.json('verify', 'sapphire-beam', '--set', 'grid.samples=333');
  expect(verdict).toMatchObject({ passed: true, backend: 'gpu' });
  expect(verdict.errorE).toBeGreaterThan(0);
  expect(verdict.checked).toBeGreaterThan(700);
});

test('verify fails, with status 1, where f32 cannot hold the field', async () => {
  const shadow = ['--set', 'source.waist=0.3mm', '--set', 'source.focus=[0,0,0]', '--set', 'frequency=1THz'];
  const window = [
    '--set',
    'grid={"center":["2.6mm",0,0],"size":"0.05mm","samples":9}',
    '--set',
    'structure.layers.0.material=pec',
  ];
  const { status, stdout } = await here.run('verify', 'sapphire-beam', ...shadow, ...window, '--json');
  expect([status, JSON.parse(stdout).passed]).toEqual([1, false]);
});

test('without a browser the CPU stands in with a notice, unless the GPU was asked for', async () => {
  const words = ['field', 'scene.json', '--points', 'points.csv', '-o', 'kept.json', '--json'];
  const standIn = await here.start(words, NO_BROWSER).done;
  expect(JSON.parse(standIn.stdout).backend).toBe('cpu');
  expect(standIn.stderr).toMatch(/WHISPERFIELD_BROWSER.*stands in/);
  here.write('kept.json', 'as it was');
  const refusal = await here.start([...words, '--backend', 'gpu'], NO_BROWSER).done;
  expect([refusal.status, refusal.stdout, here.text('kept.json')]).toEqual([1, '', 'as it was']);
});

test.each([
  [['--set', 'source.waste=1mm'], /source\.waste.*Did you mean "waist"/],
  [['--set', 'structure.layers.7.radius=1'], /structure\.layers is a list of 3/],
  [['--set', 'frequency'], /path=value/],
  [['--backend', 'tpu'], /gpu, cpu/],
  [['--points', 'absent.csv'], /absent\.csv: there is no such file/],
  [['-o', 'out.xlsx'], /\.npz, \.csv/],
  [['-o', 'absent/out.npz'], /absent.*no such file or folder/],
  [['-o', 'scene.json'], /an input of this command/],
  [['--points', 'points.csv', '-o', 'out.vti'], /not listed points/],
])('%j is bad input, and leaves the output alone', async (words, message) => {
  here.write('old.npz', 'as it was');
  const before = readdirSync(here.folder);
  const { status, stderr } = await here.run('field', 'scene.json', '-o', 'old.npz', ...words);
  expect(stderr).toMatch(message);
  expect([status, stderr.trim().split('\n').length, here.text('old.npz')]).toEqual([2, 1, 'as it was']);
  expect(readdirSync(here.folder)).toEqual(before);
});
