/** A picture as plain data, drawn in order. The origin is at the top left, and colours are `#rrggbb`. */
export interface Drawing {
  width: number;
  height: number;
  /** What the picture shows, for those who cannot see it. */
  title: string;
  shapes: Shape[];
}

export type Point = [x: number, y: number];

export type Shape =
  | { type: 'rectangle'; x: number; y: number; width: number; height: number; fill?: string; stroke?: string }
  /** Straight lines through the points. With `fill` it is closed. `dash` is the length of a dash and of a gap. */
  | { type: 'path'; points: Point[]; stroke?: string; strokeWidth?: number; dash?: number; fill?: string }
  /** `y` is the baseline, and `anchor` says which part of the text stands at `x`. */
  | {
      type: 'text';
      x: number;
      y: number;
      text: string;
      size: number;
      fill: string;
      anchor: 'start' | 'middle' | 'end';
    };
