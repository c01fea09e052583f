// Reading the arrays that an analysis comes in.

import type { Names } from "./analysis.js";

export function nameAt({ names, indices }: Names, index: number): string {
  return names[indices[index]];
}

/** How many of some ascending numbers are at most `limit`. */
export function countUpTo(numbers: ArrayLike<number>, limit: number): number {
  let [low, high] = [0, numbers.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (numbers[middle] <= limit) low = middle + 1;
    else high = middle;
  }
  return low;
}
