// Making elements. Text only ever goes in as a text node or as an attribute's value.

const say = (nl, en) => (document.documentElement.lang === "nl" ? nl : en);
const byId = (id) => document.getElementById(id);

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else element.setAttribute(name, value);
  }
  element.append(...children.flat().filter((child) => child || child === 0));
  return element;
}

const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);
const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

const panel = (id, title, ...children) =>
  html("section", { id, class: "panel", "aria-label": title }, html("h2", {}, title), ...children);

const plainButton = (label, text, onclick) =>
  html("button", { type: "button", "aria-label": label, title: label, onclick }, text);

function checkbox(label, checked) {
  const input = Object.assign(html("input", { type: "checkbox" }), { checked });
  return { input, label: html("label", {}, input, label) };
}

function choice(label, options, onchange) {
  const select = html(
    "select",
    { "aria-label": label, onchange: () => onchange(options[select.selectedIndex][0]) },
    options.map(([, words]) => html("option", {}, words)),
  );
  return select;
}

// Scrolls `port` alone, and only if these elements are not all in view.
function reveal(port, elements) {
  const boxes = elements.map((element) => element.getBoundingClientRect());
  const view = port.getBoundingClientRect();
  const shift = (low, high) => {
    const [first, last] = [
      Math.min(...boxes.map((box) => box[low])),
      Math.max(...boxes.map((box) => box[high])),
    ];
    if (first >= view[low] && last <= view[high]) return 0;
    const fits = last - first < view[high] - view[low];
    return fits ? (first + last - view[low] - view[high]) / 2 : first - view[low] - 40;
  };
  if (boxes.length) port.scrollBy(shift("left", "right"), shift("top", "bottom"));
}
