// Helpers that create and update elements. Strings always become text nodes, so a name can never
// be markup.

/**
 * The attributes of an element, by name. True is an attribute without a value, and false is none.
 * @typedef {Record<string, string | number | boolean>} Attributes
 */

/**
 * A child of an element. A falsy one is left out.
 * @typedef {Node | string | false | null | undefined} Child
 */

/**
 * Sets attributes, touching only those that change. False removes one.
 * @template {Element} T
 * @param {T} element
 * @param {Attributes} attributes
 * @returns {T}
 */
export function setAttributes(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) {
    const text = value === true ? "" : String(value);
    if (value === false) element.removeAttribute(name);
    else if (element.getAttribute(name) !== text) element.setAttribute(name, text);
  }
  return element;
}

/**
 * Sets an element's text if it differs, so that a screen reader does not hear it again.
 * @param {Element} element
 * @param {string} text
 */
export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/**
 * Gives a new element its children and attributes, and returns it.
 * @template {Element} T
 * @param {T} element
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
function initElement(element, attributes, children) {
  for (const child of children) if (child) element.append(child);
  return setAttributes(element, attributes);
}

/**
 * Creates an HTML element.
 * @param {string} tag
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
export function html(tag, attributes = {}, ...children) {
  return initElement(document.createElement(tag), attributes, children);
}

/**
 * Creates an SVG element.
 * @param {string} tag
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
export function svg(tag, attributes = {}, ...children) {
  return initElement(
    document.createElementNS("http://www.w3.org/2000/svg", tag),
    attributes,
    children,
  );
}

/**
 * Creates a button with a click handler.
 * @param {() => void} onClick
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
export function button(onClick, attributes, ...children) {
  const element = html("button", { type: "button", ...attributes }, ...children);
  element.addEventListener("click", onClick);
  return element;
}
