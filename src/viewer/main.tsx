import { render } from 'preact';
import { z } from 'zod';
import { loadFonts } from '../figure/fonts.ts';

// The page's policy forbids code made from text, which zod would try as soon as a schema is built.
z.config({ jitless: true });
const [{ App }, { openFromAddress }] = await Promise.all([import('./app.tsx'), import('./open.ts'), loadFonts()]);
openFromAddress();
render(<App />, document.body);
