// The card's own texts, in English and Chinese. Errors come translated from the integration.

/**
 * The texts by key. Some keys are the names of options, settings, curves, channels and faults, and
 * are looked up by those names.
 * @type {Record<string, [english: string, chinese: string]>}
 */
const STRINGS = {
  chip: ["Chip or joined light", "芯片或合并灯"],
  card_name: ["Etek LED driver", "Etek LED 驱动芯片"],
  card_description: [
    "A chip's LEDs, faults, digits and keys, live.",
    "实时显示芯片的 LED、故障、数码管和按键。",
  ],
  hide_outputs: ["Hide the outputs", "隐藏输出"],
  hide_controls: ["Hide the controls", "隐藏控件"],
  title: ["Title", "标题"],
  choose_chip: ["Choose a chip in the card's editor.", "请在卡片编辑器中选择芯片。"],
  removed: ["This chip has been removed.", "此芯片已被删除。"],
  show_instead: ["Show instead", "改为显示"],
  not_saved: [
    "This dashboard cannot be saved from here. To keep the choice, give the card entry_id: {entry_id}",
    "无法在此保存该仪表盘。要保留此选择，请为卡片设置 entry_id: {entry_id}",
  ],
  no_lights: [
    "No lights yet. Choose “Map free outputs” on the integration's page.",
    "还没有灯。请在集成页面选择“识别空闲输出”。",
  ],
  unauthorized: ["You have no permission to see this.", "你没有查看此内容的权限。"],
  restricted: ["partly hidden from you", "部分内容对你隐藏"],
  connecting: ["Connecting…", "正在连接…"],
  unavailable: ["Unavailable.", "不可用。"],
  no_power: ["The power is cut.", "电源已切断。"],
  virtual: ["virtual board", "虚拟板"],
  joined: ["joined light", "合并灯"],
  pixels: ["Pixels: {count}", "像素：{count}"],
  member_unavailable: ["unavailable", "不可用"],
  alert: ["Alert", "提醒"],
  alerts: ["Alerts: {list}", "提醒：{list}"],
  current: ["Estimated current", "估算电流"],
  outputs: ["Outputs", "输出"],
  unused_hint: [
    "Choose an output to make it blink. Dashed ones are unused.",
    "点选输出可使其闪烁。虚线表示未使用。",
  ],
  blink_hint: ["Choose an output to make it blink.", "点选输出可使其闪烁。"],
  output_of: ["Output {output}: {light}, {channel}", "输出 {output}：{light}，{channel}"],
  unused: ["Output {output}: unused", "输出 {output}：未使用"],
  identify: ["Make unused output {output} blink", "使未使用的输出 {output} 闪烁"],
  r: ["red", "红"],
  g: ["green", "绿"],
  b: ["blue", "蓝"],
  c: ["cold white", "冷白"],
  w: ["white", "白"],
  warm: ["warm white", "暖白"],
  lit: ["lit", "亮"],
  dark: ["dark", "灭"],
  open: ["open", "开路"],
  short: ["shorted", "短路"],
  display: ["Display: {text}", "显示屏：{text}"],
  key: ["Key {key}", "按键 {key}"],
  keys: ["Keys", "按键"],
  calibrate: ["Calibrate", "校准"],
  light: ["Light", "灯"],
  balance_red: ["Red", "红"],
  balance_green: ["Green", "绿"],
  balance_blue: ["Blue", "蓝"],
  balance_white: ["White", "白"],
  min_brightness: ["Lowest brightness", "最低亮度"],
  gamma: ["Gamma", "伽马"],
  cie: ["CIE", "CIE"],
  linear: ["linear", "线性"],
  test_brightness: ["Try it at", "测试亮度"],
  defaults: ["Defaults", "默认值"],
  cancel: ["Cancel", "取消"],
  save: ["Save", "保存"],
  simulate: ["Simulate a fault", "模拟故障"],
  output: ["Output", "输出"],
  make_open: ["Open", "开路"],
  make_short: ["Short", "短路"],
  clear_fault: ["Mend", "修复"],
  cut_power: ["Cut power", "切断电源"],
  restore_power: ["Restore power", "恢复电源"],
  broken: [
    "Broken: {list}. A bright LED's fault is found within 15\u00a0s; the self-test finds any.",
    "已损坏：{list}。LED 足够亮时，其故障会在 15 秒内被检出；自检可检出全部故障。",
  ],
};

/**
 * Returns a text in a language, with its placeholders filled in. An unknown key is its own text.
 * @param {string} language
 * @param {string} key
 * @param {Record<string, string | number>} values
 */
export function localize(language, key, values = {}) {
  const text = STRINGS[key]?.[language === "zh-Hans" ? 1 : 0] ?? key;
  return text.replace(/\{(\w+)\}/g, (_, name) => String(values[name]));
}
