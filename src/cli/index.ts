export { type BrowserBackend, launchBrowser } from './browser/session.ts';
