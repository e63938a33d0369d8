// The demo's floor plans and equipment pictures, drawn from rectangles.
import { greyPng } from '../../formats/image/png.ts';

const WIDTH = 1240;
const HEIGHT = 580;
/** The building's outer walls. The grid lies over exactly this. */
const SHELL = { left: 20, top: 20, right: 1220, bottom: 560 };
export const PLAN_EXTENT = {
  left: SHELL.left / WIDTH,
  top: SHELL.top / HEIGHT,
  right: SHELL.right / WIDTH,
  bottom: SHELL.bottom / HEIGHT,
};

const WHITE = 255;
const CORRIDOR = 240;
const FAINT = 195;
const WALL = 135;

type Rectangle = [left: number, top: number, right: number, bottom: number];

interface Sheet {
  fill(rectangle: Rectangle, grey: number): void;
  room(rectangle: Rectangle, wall: number, inside?: number): void;
  png(): Uint8Array;
}

function newSheet(width: number, height: number, grey: number): Sheet {
  const pixels = new Uint8Array(width * height).fill(grey);
  const fill: Sheet['fill'] = ([left, top, right, bottom], value) => {
    for (let y = top; y < bottom; y++) pixels.fill(value, y * width + left, y * width + right);
  };
  return {
    fill,
    room([left, top, right, bottom], wall, inside = WHITE) {
      fill([left - wall, top - wall, right + wall, bottom + wall], WALL);
      fill([left + wall, top + wall, right - wall, bottom - wall], inside);
    },
    png: () => greyPng(pixels, width),
  };
}

function stairsAndLifts(sheet: Sheet): void {
  for (const [left, top] of [
    [22, 22],
    [1148, 438],
  ] as const) {
    sheet.room([left, top, left + 70, top + 120], 3);
    for (let y = top + 24; y < top + 100; y += 10) sheet.fill([left + 3, y, left + 67, y + 2], FAINT);
    sheet.fill([left + 33, top + 24, left + 37, top + 96], WALL);
  }
  for (const left of [530, 590, 650]) sheet.room([left, 262, left + 60, 318], 3, FAINT);
}

/** Offices along both sides of a corridor that rings the core. */
export function officePlan(): Uint8Array {
  const sheet = newSheet(WIDTH, HEIGHT, WHITE);
  sheet.room([SHELL.left, SHELL.top, SHELL.right, SHELL.bottom], 5, CORRIDOR);
  const partitions = [150, 300, 450, 690, 790, 930, 1040, 1216];
  partitions.slice(1).forEach((right, index) => {
    const left = partitions[index] as number;
    sheet.room([left, 24, right, 190], 2);
    sheet.fill([left + 14, 188, left + 44, 192], WHITE);
    sheet.room([WIDTH - right, 390, WIDTH - left, 556], 2);
    sheet.fill([WIDTH - left - 44, 388, WIDTH - left - 14, 392], WHITE);
  });
  sheet.room([300, 250, 470, 335], 2);
  sheet.room([770, 250, 940, 335], 2);
  stairsAndLifts(sheet);
  return sheet.png();
}

/** Parking bays under the building, less its top right corner, which takes four cells of a 4 by 6 grid. */
export function garagePlan(): Uint8Array {
  const sheet = newSheet(WIDTH, HEIGHT, WHITE);
  sheet.room([SHELL.left, SHELL.top, 820, SHELL.bottom], 5);
  sheet.room([820, 290, SHELL.right, SHELL.bottom], 5);
  sheet.fill([810, 295, 830, 555], WHITE);
  for (let x = 145; x < 1110; x += 50) {
    if (x < 800) sheet.fill([x, 25, x + 2, 125], FAINT);
    sheet.fill([x, 455, x + 2, 555], FAINT);
  }
  for (let x = 220; x < 1100; x += 200) {
    if (x < 800) sheet.fill([x - 7, 148, x + 7, 162], WALL);
    sheet.fill([x - 7, 418, x + 7, 432], WALL);
  }
  stairsAndLifts(sheet);
  return sheet.png();
}

/** A cabinet on a wall, with its conduits. A booster has cooling fins, and a battery cabinet has none. */
export function cabinetPicture(kind: 'booster' | 'battery'): Uint8Array {
  const sheet = newSheet(480, 360, 228);
  for (const x of kind === 'booster' ? [180, 230, 280] : [230]) sheet.fill([x, 280, x + 18, 360], 150);
  sheet.room([130, 40, 350, 290], 3, 180);
  sheet.room([144, 54, 336, 276], 1, 194);
  sheet.room([190, 76, 290, 112], 1);
  for (const y of [100, 220]) sheet.fill([322, y, 346, y + 18], 70);
  if (kind === 'booster') for (let x = 170; x < 310; x += 14) sheet.fill([x, 140, x + 5, 256], WALL);
  return sheet.png();
}
