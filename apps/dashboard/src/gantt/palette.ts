import type { Look } from '../words/words';

/** Red and amber are left out: they mean trouble and news. */
const HUES = [258, 178, 305, 135, 222, 345, 282];

/** Batches that are numbered in a row get different ones. */
export function hueOf(batch: string): number {
  let hash = 0;
  for (let i = 0; i < batch.length; i++) hash = (hash * 10 + batch.charCodeAt(i)) % HUES.length;
  return hash;
}

export interface Ink {
  readonly fill: string;
  readonly edge: string;
  readonly text: string;
}

const LIGHT = {
  surface: '#ffffff',
  sunken: '#f7f8fa',
  band: 'rgb(60 80 130 / 4%)',
  line: '#eceef2',
  dayLine: '#cdd2dc',
  text: '#1a2130',
  dimmed: '#596275',
  hatch: 'rgb(89 98 117 / 22%)',
  offShift: 'rgb(89 98 117 / 7%)',
  changeover: '#7d8699',
  upkeep: '#0b7285',
  bad: '#c92a2a',
  badHatch: 'rgb(201 42 42 / 34%)',
  badWash: 'rgb(201 42 42 / 8%)',
  news: '#d97a00',
  accent: '#2f56d3',
  accentWash: 'rgb(47 86 211 / 10%)',
  now: '#1a2130',
  load: '#4269e1',
  loadWash: 'rgb(66 105 225 / 17%)',
  tank: '#0b8577',
  tankWash: 'rgb(11 133 119 / 15%)',
  inks: HUES.map((hue): Record<Look, Ink> => ({
    done: { fill: '#e4e7ed', edge: '#e4e7ed', text: '#525b6d' },
    running: { fill: `oklch(0.49 0.125 ${hue})`, edge: `oklch(0.36 0.1 ${hue})`, text: '#ffffff' },
    certain: { fill: `oklch(0.895 0.058 ${hue})`, edge: `oklch(0.66 0.11 ${hue})`, text: `oklch(0.3 0.08 ${hue})` },
    expected: { fill: '#ffffff', edge: `oklch(0.58 0.115 ${hue})`, text: `oklch(0.42 0.1 ${hue})` },
  })),
};

export type Palette = typeof LIGHT;

const DARK: Palette = {
  surface: '#191e27',
  sunken: '#151a22',
  band: 'rgb(170 190 255 / 3.5%)',
  line: '#252b36',
  dayLine: '#3d4656',
  text: '#dfe3ec',
  dimmed: '#9ba4b6',
  hatch: 'rgb(155 164 182 / 32%)',
  offShift: 'rgb(0 0 0 / 22%)',
  changeover: '#9ba4b6',
  upkeep: '#66d9e8',
  bad: '#ff7b7b',
  badHatch: 'rgb(255 123 123 / 34%)',
  badWash: 'rgb(255 123 123 / 9%)',
  news: '#ffc247',
  accent: '#98aff8',
  accentWash: 'rgb(152 175 248 / 13%)',
  now: '#eef1f7',
  load: '#7896f3',
  loadWash: 'rgb(120 150 243 / 20%)',
  tank: '#4ccbb8',
  tankWash: 'rgb(76 203 184 / 16%)',
  inks: HUES.map((hue) => ({
    done: { fill: '#2d3440', edge: '#2d3440', text: '#a7afc0' },
    running: { fill: `oklch(0.79 0.115 ${hue})`, edge: `oklch(0.56 0.11 ${hue})`, text: '#10141b' },
    certain: { fill: `oklch(0.39 0.07 ${hue})`, edge: `oklch(0.6 0.1 ${hue})`, text: `oklch(0.95 0.03 ${hue})` },
    expected: { fill: '#191e27', edge: `oklch(0.68 0.1 ${hue})`, text: `oklch(0.83 0.08 ${hue})` },
  })),
};

export const PALETTES = { light: LIGHT, dark: DARK };
