// The two ways in which the API hands out a long list: by page tokens, and by offsets.
import { offsetOf } from "./messages.js";
import { isListTooLong } from "./retry.js";

export async function allPages<Page>(askPage: (pageToken?: string) => Promise<Page>): Promise<Page[]> {
  const pages: Page[] = [];
  let pageToken: string | undefined;
  do {
    pages.push(await askPage(pageToken));
    pageToken = (pages.at(-1) as { nextPageToken?: string }).nextPageToken;
  } while (pageToken);
  return pages;
}

/** Canton's default limit on the length of a list. */
const usualLimit = 200;

/**
 * Reads a list whose items have offsets, in pages as long as the node allows.
 * It ends with the page that reaches `until`, or with one that is not full.
 */
export async function* pagesBetween<T>(
  ask: (after: number, limit: number) => Promise<Record<string, T>[]>,
  after: number,
  until: number,
): AsyncGenerator<T[], void> {
  let limit = usualLimit;
  while (after < until) {
    let page;
    try {
      page = await ask(after, limit);
    } catch (thrown) {
      if (!isListTooLong(thrown) || limit === 1) throw thrown;
      limit = Math.floor(limit / 2);
      continue;
    }
    const items = page.flatMap(Object.values<T>);
    yield items;
    if (page.length < limit) return;
    after = offsetOf(items.at(-1));
  }
}
