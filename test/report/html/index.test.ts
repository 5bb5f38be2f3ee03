/** @module-tag live */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Browser } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { folderWith } from '../../support/scenario.js';
import { launchBrowser } from '../readers.js';
import { reportWith, savedWith, variedReport } from '../saved-report.js';

let browser: Browser;
beforeAll(async () => {
  browser = await launchBrowser();
});
afterAll(() => browser?.close());

/** The report's page. Its test fails if the page asks for anything or logs an error. */
async function open(report) {
  const file = join(folderWith({}), 'report.html');
  writeFileSync(file, (await reportWith(report, ['--reporter', 'html'])).stdout);
  const page = await browser.newPage();
  page.setDefaultTimeout(120_000);
  const noise: string[] = [];
  page.on('request', (request) => request.isNavigationRequest() || noise.push(request.url()));
  page.on('console', (message) => noise.push(message.text()));
  page.on('pageerror', (error) => noise.push(error.message));
  onTestFinished(async () => {
    await page.close();
    expect(noise).toEqual([]);
  });
  await page.goto(pathToFileURL(file).href);
  return page;
}

/** Runs in the page: the lowest contrast of any text against what is behind it, as WCAG measures it. */
function lowestContrast() {
  const light = (colour) => {
    const [r, g, b] = colour
      .match(/\d+/g)
      .map((each) => (each <= 10 ? each / 3294 : ((each / 255 + 0.055) / 1.055) ** 2.4));
    return 0.2126 * r + 0.7152 * g + 0.0722 * b + 0.05;
  };
  const behind = (element) => {
    const colour = getComputedStyle(element).backgroundColor;
    return colour.startsWith('rgba') ? behind(element.parentElement) : colour;
  };
  const texts = [...document.querySelectorAll('body *')].filter((element) =>
    [...element.childNodes].some((node) => node.nodeType === Node.TEXT_NODE && node.data.trim()),
  );
  const ratios = texts.map((element) => light(getComputedStyle(element).color) / light(behind(element)));
  return [Math.min(...ratios.map((ratio) => Math.max(ratio, 1 / ratio))), light(behind(document.body))];
}

describe('the HTML report', () => {
  it('shows the matrix, failures, timelines and coverage, readably in light and dark', async () => {
    const page = await open(variedReport());
    const texts = (selector: string) => page.locator(selector).allTextContents();
    expect(await texts('#matrix thead th')).toEqual(['Scenario', 'debian12', 'preflight', 'fedora']);
    expect(await texts('#matrix .badge')).toEqual(['✕ failed', '✓ passed', '✕ failed', '! error']);
    expect((await texts('.shortfall')).join(' ')).toMatch(/interrupted.*2 jobs never started.*below --min-coverage/);
    expect((await texts('#failures dd')).join(' ')).toMatch(/0600.*0644.*a licence none/);
    expect(await texts('#failures .diff :is(.del, .add)')).toEqual(
      expect.arrayContaining([expect.stringMatching(/^- \d+$/), expect.stringMatching(/^\+ \d+$/)]),
    );
    expect((await texts('#faults tbody tr'))[0]).toMatch(/^Write the banner.*yes/);
    expect(await texts('#differences .diff span')).toEqual(['- old', '+ new']);

    expect(await page.isVisible('#job-3 .run')).toBe(false);
    await page.click('#matrix a:has(.passed)');
    await page.click('#job-3 .task summary');
    expect(await page.innerText('#job-3 .task[open]')).toMatch(
      /changed.*Write the banner.*ansible.builtin.copy.*\+ Welcome/s,
    );
    const bars = await page.$$eval('#job-3 .track i', (all) => all.map((bar) => [bar.offsetLeft, bar.offsetWidth]));
    expect(bars).toHaveLength(3);
    expect(bars[1][0]).toBeGreaterThanOrEqual(bars[0][0] + bars[0][1] - 3);

    await page.click('#failures a.place');
    expect(await page.textContent('.line.hit:target code')).toContain('name: Write the banner');
    expect(await texts('.line.miss code')).toEqual([
      '- name: Greet BSD',
      '  ansible.builtin.debug:',
      '    msg: hello',
      '  when: on_bsd | default(false)',
    ]);

    for (const colorScheme of ['light', 'dark'] as const) {
      await page.emulateMedia({ colorScheme });
      const [contrast, brightness] = await page.evaluate(lowestContrast);
      expect(contrast).toBeGreaterThanOrEqual(4.5);
      expect(brightness > 0.5).toBe(colorScheme === 'light');
    }
    await page.setViewportSize({ width: 380, height: 800 });
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(380);
  });

  it('finds one task among thousands', async () => {
    const page = await open(
      savedWith(({ results: [job] }) => {
        const [run] = job.runs;
        const tasks = Array.from({ length: 5000 }, (_, at) => ({
          ...run.tasks[1],
          name: `Step ${at}.`,
          status: at % 1000 ? 'ok' : 'changed',
        }));
        return { results: [{ ...job, runs: [{ ...run, tasks }] }] };
      }),
    );
    const shown = () =>
      page.$$eval('.job[open] .task:not([hidden]) .name', (all) => all.map((name) => name.textContent));
    expect(await shown()).toEqual([]);
    await page.fill('#search', 'step 4321.');
    expect(await shown()).toEqual(['Step 4321.']);
    await page.check('#eventful');
    await page.fill('#search', '');
    expect([(await shown()).length, await page.textContent('#found')]).toEqual([5, '5 tasks']);
  });
});
