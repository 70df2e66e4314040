// The page only ever sets text, and parses no markup, so users' text stays text.

export function byId<Found extends HTMLElement = HTMLElement>(id: string): Found {
  return document.getElementById(id) as Found;
}

export function create<Name extends keyof HTMLElementTagNameMap>(
  name: Name,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Name] {
  const element = document.createElement(name);
  element.append(...children);
  return element;
}

/** Leaves alone what is right already, so that a selection survives the next sample. */
export function write(element: HTMLElement, text: string, className = element.className): void {
  if (element.textContent !== text) element.textContent = text;
  if (element.className !== className) element.className = className;
}
