// Draws the pictures of the README, the docs and the gallery again.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
for (const folder of ['examples/thumbnails', 'docs/pictures']) mkdirSync(folder, { recursive: true });

const examples = readdirSync('examples').filter((file) => file.endsWith('.yaml'));

/** The last word of each is its picture. */
const COMMANDS = [
  `render ${examples.map((file) => `examples/${file}`).join(' ')} --bare --width 420px -o examples/thumbnails/{name}.webp`,
  'render sapphire-beam --width 800px -o docs/pictures/sapphire-beam.png',
  'render sapphire-coupled --width 800px -o docs/pictures/sapphire-coupled.png',
  'render sapphire-3d --width 800px -o docs/pictures/sapphire-3d.png',
  'render sapphire-prism --width 800px -o docs/pictures/sapphire-prism.png',
  'measure sapphire-beam --what internalResponse --plot docs/pictures/lens-orders.png',
  'sweep sapphire-beam --vary source.focus.1=-14mm:0:141 --what excitation --best --plot docs/pictures/lens-offset.png',
  'sweep sapphire-prism --vary source.incidence=10deg:70deg:121 --what excitation --best --plot docs/pictures/lens-angle.png',
];

const wanted = process.argv.slice(2);
for (const command of COMMANDS.filter(
  (line) => wanted.length === 0 || wanted.some((word) => line.split(' ').at(-1)?.includes(word)),
)) {
  process.stderr.write(`${command.split(' ').at(-1)}\n`);
  execFileSync(process.execPath, ['bin/whisperfield.js', ...command.split(' ')], {
    stdio: ['ignore', 'ignore', 'inherit'],
  });
}
