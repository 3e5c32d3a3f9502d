#!/usr/bin/env node
import { existsSync } from 'node:fs';

// In a checkout, the build follows the sources. An installed package has no scripts.
const build = new URL('../scripts/build.js', import.meta.url);
if (existsSync(build)) {
  if (!existsSync(new URL('../node_modules', import.meta.url))) {
    process.stderr.write('error: this checkout has no packages yet. Run "npm run setup".\n');
    process.exit(1);
  }
  await import(build.href);
}
await import(new URL('../dist/lib/cli.js', import.meta.url).href);
