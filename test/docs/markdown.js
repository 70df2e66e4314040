// As much of Markdown as the checks need: fenced blocks, headings and links.

const OPENING_FENCE = /^([ >]*)(`{3,}|~{3,})([^`]*)$/;

/** The code blocks, links and heading anchors of a page. Lines count from 1. */
export function parsePage(text) {
  const page = { blocks: [], links: [], anchors: new Set() };
  let open;
  for (const [index, line] of text.split(/\r?\n/).entries()) {
    if (open === undefined) {
      const [, indent, fence, info] = line.match(OPENING_FENCE) ?? [];
      if (fence === undefined) readProse(page, line, index + 1);
      else open = { indent, fence, language: info.trim().split(' ')[0], line: index + 1, lines: [] };
    } else if (new RegExp(`^[ >]*${open.fence}+\\s*$`).test(line)) {
      page.blocks.push({ language: open.language, line: open.line, code: `${open.lines.join('\n')}\n` });
      open = undefined;
    } else open.lines.push(line.replace(new RegExp(`^[ >]{0,${open.indent.length}}`), ''));
  }
  if (open !== undefined) throw new Error(`The code block at line ${open.line} is never closed.`);
  return page;
}

function readProse({ links, anchors }, text, line) {
  const heading = text.match(/^#{1,6} +(.+?)(?: +#+)? *$/)?.[1];
  if (heading !== undefined) {
    const anchor = anchorOf(heading);
    let unique = anchor;
    for (let repeat = 1; anchors.has(unique); repeat++) unique = `${anchor}-${repeat}`;
    anchors.add(unique);
  }
  const outsideCode = text.replace(/(`+).+?\1/g, 'code');
  const targets = /(?:\]\(|^\[[^\]^]+\]: +|\b(?:href|src)=")<?([^\s)>"]+)/g;
  for (const [, target] of outsideCode.matchAll(targets)) links.push({ target, line });
}

/** The anchor that GitHub and npm give a heading. */
function anchorOf(heading) {
  return heading
    .replace(/\]\([^)]*\)/g, '')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}_ -]/gu, '')
    .replaceAll(' ', '-');
}
