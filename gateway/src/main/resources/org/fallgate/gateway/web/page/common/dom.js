// Builds and updates elements. Strings only ever become text nodes, so a name cannot be markup.

/** @typedef {Node | string | number | false | null | undefined | Child[]} Child */

const HANDLERS = ['onclick', 'onchange', 'onpointerdown', 'onsubmit'];

/** @param {unknown} value */
const present = (value) => value !== false && value !== null && value !== undefined;

/** @param {Child[]} children @returns {Node[]} */
function nodes(children) {
  return children
    .flat(Infinity)
    .filter((child) => present(child) && child !== '')
    .map((child) => (child instanceof Node ? child : document.createTextNode(String(child))));
}

/**
 * @param {string} tag
 * @param {Record<string, unknown>} [attributes] true for an empty one; false or null for none
 * @param {...Child} children
 * @returns {HTMLElement}
 */
export function h(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (HANDLERS.includes(name)) {
      element[name] = value;
    } else if (present(value)) {
      element.setAttribute(name, value === true ? '' : String(value));
    }
  }
  element.append(...nodes(children));
  return element;
}

/**
 * Makes the parent's content equal to the children, changing only what differs, so that focus, a
 * press in progress and a screen reader's place survive. An element is never reused for one with
 * another data-key.
 * @param {Element} parent
 * @param {...Child} children
 */
export function render(parent, ...children) {
  const wanted = nodes(children);
  const unused = [...parent.childNodes];
  const result = wanted.map((node) => {
    const index = unused.findIndex((old) => alike(old, node));
    return index < 0 ? node : update(unused.splice(index, 1)[0], node);
  });
  unused.forEach((old) => old.remove());
  result.forEach((node, index) => {
    if (parent.childNodes[index] !== node) {
      parent.insertBefore(node, parent.childNodes[index] ?? null);
    }
  });
}

/** @param {Node} a @param {Node} b */
function alike(a, b) {
  return a.nodeName === b.nodeName && a.dataset?.key === b.dataset?.key;
}

/** @param {Node} old @param {Node} node @returns {Node} the old one */
function update(old, node) {
  if (!(old instanceof Element)) {
    if (old.nodeValue !== node.nodeValue) {
      old.nodeValue = node.nodeValue;
    }
    return old;
  }
  for (const name of new Set([...old.getAttributeNames(), ...node.getAttributeNames()])) {
    const value = node.getAttribute(name);
    if (value === null) {
      old.removeAttribute(name);
    } else if (value !== old.getAttribute(name)) {
      old.setAttribute(name, value);
    }
  }
  HANDLERS.forEach((name) => (old[name] = node[name]));
  const chosen = node.querySelector(':scope > option[selected]')?.value;
  render(old, ...node.childNodes);
  // A browser keeps its own idea of what is picked while a list's options change.
  if (chosen !== undefined && old.value !== chosen) {
    old.value = chosen;
  }
  return old;
}

/** @param {string} id @returns {HTMLElement} */
export const byId = (id) => document.getElementById(id);
