export { measurePoint as default } from '../study/sweep/point.ts';
