import { expect, test } from 'vitest';
import { parsePoints } from '../../src/formats/points.ts';
import { parseSceneText, parseValueText } from '../../src/formats/scene-text.ts';
import { decodeText } from '../../src/formats/text.ts';

const POINTS = [0.001, -0.0025, 0, 0, 0.5, 0.003];

test.each([
  'x,y,z\n0.001,-0.0025,0\n0,0.5,3e-3\n',
  'x,y,z\nmm,(mm),-\n1,-2.5,0\n0,500,0.003',
  '0.001 -0.0025 0\n0   0.5  0.003',
  '# x y z\n0.001 -0.0025 0\n# a remark\n0 0.5 0.003',
  'My points\n\nX;Y;Z\n0,001;-0,0025;0\n;;\n0;0,5;0,003\n',
  'name,"z (mm)",y [mm],x_um\n"a, b",0,-2.5,1000\nc,3,500,0\n',
  'x\ty\tz\n1 mm\t-2.5 mm\t0\n0\t0.5\t3 mm\n',
  'x, y, z,\n"0,001", -0.0025, 0,\n0, 0.5, 0.003,\n',
])('points are read from %j', (text) => expect([...parsePoints(text, 'p.csv')]).toEqual(POINTS));

test.each([
  ['', /holds no rows of numbers/],
  ['x,y,z\n', /holds no rows of numbers/],
  ['a,b,c\n1,2,3\n', /must name the columns/],
  ['x,y,z\n1,2,3\n1,2\n', /line 3: z is empty/],
  ['x,y,z\n#N/A,2,3\n1,2,3\n', /line 2: x = "#N\/A"/],
  ['x,y,z\n1,NaN,3\n', /line 2: y = "NaN"/],
  ['x,y,z\n1,5,2,5,3,5\n', /line 2: 6 values stand in 3 columns/],
  ['x,y,z (GHz)\n1,2,3\n', /no unit of length/],
])('%j is refused', (text, message) => expect(() => parsePoints(text, 'p.csv')).toThrow(message));

test.each([
  ['UTF-8 with a mark', Buffer.from('\uFEFF3 µm\r\n')],
  ['UTF-16', Buffer.from('\uFEFF3 µm\r\n', 'utf16le')],
  ['UTF-16, high byte first', Buffer.from('\uFEFF3 µm\r', 'utf16le').swap16()],
  ['Windows-1252', Buffer.from('3 µm\n', 'latin1')],
])('text is decoded from %s', (_, bytes) => expect(decodeText(bytes, 'f')).toBe('3 µm\n'));

test('scenes may be YAML, or JSON with comments and trailing commas', () => {
  const expected = { frequency: 3e11, grid: { samples: [2, 3] } };
  expect(parseSceneText('// note\n{"frequency": 3e11, "grid": {"samples": [2, 3,],},}', 's.json')).toEqual(expected);
  expect(parseSceneText('frequency: 3e11 # Hz\ngrid: {samples: [2, 3]}', 's.yaml')).toEqual(expected);
});

test.each([
  ['{"a": 1,\n "a": 2}', /line 2.*"a" stands twice/],
  ['{"a": [1, 2}', /line 1, column 12/],
  ['a: 1\na: 2', /unique/],
  ['['.repeat(1e5), /nests deeper/],
  ['a: &a [*a]', /nests deeper|alias/],
  [Array.from({ length: 12 }, (_, at) => `a${at}: &a${at} [${at ? `*a${at - 1},`.repeat(9) : 1}]`).join('\n'), /alias/],
])('scene text %# is refused', (text, message) => expect(() => parseSceneText(text, 's')).toThrow(message));

test('values of --set', () => {
  expect(['3mm', '2e-3', '[1, 2mm]', '{"index":2}', 'false', 'a: b'].map(parseValueText)).toEqual([
    '3mm',
    0.002,
    [1, '2mm'],
    { index: 2 },
    false,
    'a: b',
  ]);
});
