// Making elements. Strings only ever become text nodes, so the user's text stays text.

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

export function button(className: string, onClick: () => void, ...children: (Node | string)[]) {
  const made = element("button", className, ...children);
  made.type = "button";
  made.addEventListener("click", once(onClick));
  return made;
}

/**
 * For a click that edits the text. The second click of a double one would land on whatever the
 * first has moved there, such as the next error's repair.
 */
export function once(action: () => void): (event: MouseEvent) => void {
  return ({ detail }) => {
    if (detail <= 1) action();
  };
}

export function byId(id: string): HTMLElement {
  return document.getElementById(id) as HTMLElement;
}

/** A message, with what it quotes in backticks set as code. */
export function prose(message: string): (Node | string)[] {
  return message.split(/`(.+?)`(?!`)/).map((it, nth) => (nth % 2 ? element("code", "", it) : it));
}

/** "1 error", "2 errors". */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
