const PIXELS = 400;
const BANDS = 12;

/** One slate colour of varying opacity, which lies as well on a light page as on a dark one. */
const SLATE = [112, 132, 160];

/**
 * Turns a square grid of heights into a picture with contour bands.
 * @param {string} grid One byte a node in Base64, row by row from the lowest y.
 * @returns {string} A data address.
 */
export function shadedMap(grid) {
  const heights = Uint8Array.from(atob(grid), (byte) => byte.charCodeAt(0));
  const side = Math.sqrt(heights.length);
  const image = new ImageData(PIXELS, PIXELS);
  for (let row = 0; row < PIXELS; row++) {
    const y = ((PIXELS - row - 0.5) / PIXELS) * (side - 1);
    for (let column = 0; column < PIXELS; column++) {
      const x = ((column + 0.5) / PIXELS) * (side - 1);
      const node = Math.floor(y) * side + Math.floor(x);
      const below = heights[node] + (heights[node + 1] - heights[node]) * (x % 1);
      const above = heights[node + side] + (heights[node + side + 1] - heights[node + side]) * (x % 1);
      const band = Math.floor(((below + (above - below) * (y % 1)) / 256) * BANDS);
      const pixel = 4 * (row * PIXELS + column);
      image.data.set(SLATE, pixel);
      image.data[pixel + 3] = (190 * band) / (BANDS - 1);
    }
  }
  const canvas = Object.assign(document.createElement("canvas"), { width: PIXELS, height: PIXELS });
  canvas.getContext("2d", { willReadFrequently: true })?.putImageData(image, 0, 0);
  return canvas.toDataURL();
}
