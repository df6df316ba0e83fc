// Builds elements from values. Nothing here or elsewhere parses HTML, so an id or a reason can only ever be text.

export const byId = id => document.getElementById(id);

/** h('button.chip.late', { title }, ...children). A child or an attribute that is null or false is left out. */
export function h(selector, attributes, ...children) {
  const [tag, ...classes] = selector.split('.');
  const element = document.createElement(tag);
  element.classList.add(...classes.filter(Boolean));
  for (const [name, value] of Object.entries(attributes ?? {})) {
    setAttribute(element, name, value);
  }
  element.append(...present(children));
  return element;
}

/** Makes an element's content like these children, keeping the nodes that stay, so that focus and clicks outlast an update. */
export function show(parent, ...children) {
  const focused = document.activeElement;
  const wanted = document.createDocumentFragment();
  wanted.append(...present(children));
  patchChildren(parent, wanted);
  if (focused?.isConnected && document.activeElement !== focused) {
    focused.focus({ preventScroll: true });
  }
}

/** Calls the handler with the data of the nearest clicked element that has the attribute. */
export function onClick(attribute, handler) {
  document.addEventListener('click', event => {
    const element = event.target.closest(`[data-${attribute}]`);
    if (element) handler(element.dataset, element);
  });
}

const present = children => children.flat(Infinity).filter(child => child || child === 0);

function setAttribute(element, name, value) {
  if (value == null || value === false) element.removeAttribute(name);
  // The content security policy admits styles only by this way.
  else if (name === 'style') element.style.cssText = value;
  else element.setAttribute(name, value === true ? '' : value);
}

function patchChildren(parent, wanted) {
  const spare = new Map();
  const keyOf = node => `${node.nodeName} ${node.dataset?.key ?? ''}`;
  for (const node of parent.childNodes) {
    spare.has(keyOf(node)) ? spare.get(keyOf(node)).push(node) : spare.set(keyOf(node), [node]);
  }
  const nodes = [...wanted.childNodes].map(node => patch(spare.get(keyOf(node))?.shift(), node));
  [...spare.values()].flat().forEach(node => node.remove());
  let next = parent.firstChild;
  for (const node of nodes) {
    if (node === next) next = next.nextSibling;
    else parent.insertBefore(node, next);
  }
}

function patch(node, wanted) {
  if (!node || node.isEqualNode(wanted)) return node ?? wanted;
  if (node.nodeType === Node.TEXT_NODE) {
    node.data = wanted.data;
    return node;
  }
  for (const name of new Set([...node.getAttributeNames(), ...wanted.getAttributeNames()])) {
    if (node.getAttribute(name) !== wanted.getAttribute(name)) setAttribute(node, name, wanted.getAttribute(name));
  }
  patchChildren(node, wanted);
  return node;
}
