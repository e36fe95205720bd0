// Conversion from the currents of LEDs to colors on a screen.

/**
 * The color of each kind of LED, in linear red, green and blue.
 * @type {Record<string, number[]>}
 */
const LED_COLORS = {
  r: [1, 0, 0],
  g: [0, 1, 0],
  b: [0.01, 0.03, 1],
  c: [0.8, 0.9, 1],
  w: [1, 0.9, 0.75],
  warm: [1, 0.5, 0.16],
};

/**
 * Returns the linear color of one LED in a pixel. Beside a cold white, the other white is warm.
 * @param {string} channels The letters of all the pixel's LEDs.
 * @param {string} channel The letter of this LED.
 */
export function ledColor(channels, channel) {
  return LED_COLORS[channel === "w" && channels.includes("c") ? "warm" : channel];
}

/**
 * Returns the CSS color of LEDs that are lit together: their hue at full brightness, with the
 * brightness as alpha.
 * @param {number[][]} ledColors
 * @param {number[]} levels For each LED, its share of full current.
 */
export function mixToCssColor(ledColors, levels) {
  const mix = [0, 1, 2].map((component) =>
    ledColors.reduce((sum, color, led) => sum + color[component] * levels[led], 0),
  );
  const peak = Math.max(...mix);
  if (!peak) return "transparent";
  const hue = mix.map((value) => Math.round(255 * (value / peak) ** (1 / 2.2)));
  return `rgb(${hue.join(" ")} / ${(0.15 + 0.85 * Math.min(1, peak) ** (1 / 2.2)).toFixed(2)})`;
}
