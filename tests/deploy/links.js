// The links between the Markdown pages of a folder.
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';

/** @type {(folder: string) => string[]} */
const pagesIn = (folder) =>
  readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    return entry.isDirectory() ? pagesIn(path) : path.endsWith('.md') ? [path] : [];
  });

/** @type {(page: string) => string} */
const proseOf = (page) => readFileSync(page, 'utf8').replace(/^```[^]*?^```$/gm, '');

/** @type {(page: string) => string[]} as GitHub and GitLab make them from the headings */
const anchorsOf = (page) =>
  [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title.toLowerCase().replace(/[^\p{L}\p{N} _-]/gu, '').replaceAll(' ', '-'),
  );

/**
 * @param {string} folder
 * @returns {string[]} "PAGE: LINK" for each link to a file or heading that the folder lacks
 */
export function deadLinks(folder) {
  return pagesIn(folder).flatMap((page) => {
    const found = proseOf(page)
      .replace(/`[^`\n]*`/g, '')
      .matchAll(/\]\(([^)\s]+)|^\[[^\]]+\]: +(\S+)/gm);
    const links = [...found].map(([, inline, named]) => inline ?? named);
    const dead = links.filter((link) => {
      if (/^[a-z]+:/.test(link)) return false;
      const [file, anchor] = link.split('#');
      const target = file ? join(dirname(page), decodeURI(file)) : page;
      if (relative(folder, target).startsWith('..') || !existsSync(target)) return true;
      return anchor !== undefined && !anchorsOf(target).includes(anchor);
    });
    return dead.map((link) => `${relative(folder, page)}: ${link}`);
  });
}
