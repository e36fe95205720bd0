// From currents to colours on a screen.

/** Each LED's light, in linear red, green and blue. @type {Record<string, number[]>} */
const EMITTERS = {
  r: [1, 0, 0],
  g: [0, 1, 0],
  b: [0.01, 0.03, 1],
  c: [0.8, 0.9, 1],
  w: [1, 0.9, 0.75],
  warm: [1, 0.5, 0.16],
};

/**
 * Returns the light of one LED in a pixel. Beside a cold white, the other white is warm.
 * @param {string} channels
 * @param {string} channel
 */
export function emitter(channels, channel) {
  return EMITTERS[channel === "w" && channels.includes("c") ? "warm" : channel];
}

/**
 * Returns the colour of LEDs that shine together: its hue at full strength, and the rest as alpha.
 * @param {number[][]} emitters
 * @param {number[]} levels
 */
export function glow(emitters, levels) {
  const mix = [0, 1, 2].map((at) => emitters.reduce((sum, e, n) => sum + e[at] * levels[n], 0));
  const peak = Math.max(...mix);
  if (!peak) return "transparent";
  const hue = mix.map((share) => Math.round(255 * (share / peak) ** (1 / 2.2)));
  return `rgb(${hue.join(" ")} / ${(0.15 + 0.85 * Math.min(1, peak) ** (1 / 2.2)).toFixed(2)})`;
}
