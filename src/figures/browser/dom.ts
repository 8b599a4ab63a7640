// Small helpers that make HTML and SVG elements, and save a file from the page.

/** Makes an element. Strings among the children become text, never markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: readonly (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  // After the Back button, a browser would else put back values that the page has not been told of.
  if (["input", "select", "textarea"].includes(tag)) made.setAttribute("autocomplete", "off");
  Object.assign(made, properties);
  made.append(...children);
  return made;
}

export function svgElement(
  tag: string,
  attributes: Readonly<Record<string, string | number | undefined>> = {},
  ...children: readonly (Node | string)[]
): SVGElement {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes))
    if (value !== undefined) made.setAttribute(name, String(value));
  made.append(...children);
  return made;
}

export function download(name: string, type: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type }));
  element("a", { href, download: name }).click();
  setTimeout(() => {
    URL.revokeObjectURL(href);
  }, 60_000);
}

/** A text in which no line breaks between a number and its unit, or within a flag. */
export function unbroken(text: string): (Node | string)[] {
  return text
    .split(/(\d[\d.]{0,20} (?:[%‰]|× 10\S+|(?:s|m|km\/h)\b)|(?<!\S)--[a-z-]{1,24})/)
    .map((part, i) => (i % 2 ? element("span", { className: "quantity" }, part) : part));
}
