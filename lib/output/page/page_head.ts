/** The start of a page, up to its log. Works in a browser, where the page saves itself. */
import { escapeText, LOG_START, PAGE_VERSION } from "../../record/page/markup.ts";

/** What every page of one release has in common. */
export interface PageAssets {
  readonly style: string;
  readonly script: string;
  /** The content security policy. */
  readonly policy: string;
}

/** Style and script come before the log, so that a page works however early it is cut off. */
export function pageHead(title: string, assets: PageAssets): string {
  return `<!DOCTYPE html>
<html lang="en" data-l2h="${PAGE_VERSION}"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${assets.policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeText(title)}</title>
<style>${assets.style}</style>
<script>${assets.script}</script>
</head><body>${LOG_START}`;
}
