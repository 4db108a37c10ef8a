import { Signal } from "./signal.ts";
import { recall, remember } from "./storage.ts";

const DEFAULTS = { wrap: true, timeline: true, notes: false, problems: false, options: false, regex: false } as const;
export type SwitchName = keyof typeof DEFAULTS;

/** These follow the reader from page to page. */
const REMEMBERED: readonly SwitchName[] = ["wrap", "timeline"];

/** These share the room beside the log. */
const PANELS: readonly SwitchName[] = ["notes", "problems"];

/** The parts of the page that are on or off. The style sheet sees each as a class `with-NAME` of the body. */
export class Switches {
  readonly changed = new Signal();

  constructor() {
    for (const name of Object.keys(DEFAULTS) as SwitchName[]) {
      document.body.classList.toggle(`with-${name}`, (recall(name) ?? String(DEFAULTS[name])) === "true");
    }
  }

  isOn(name: SwitchName): boolean {
    return document.body.classList.contains(`with-${name}`);
  }

  /** The panel that is open beside the log. */
  get panel(): SwitchName | undefined {
    return PANELS.find((name) => this.isOn(name));
  }

  toggle(name: SwitchName): void {
    const isOn = document.body.classList.toggle(`with-${name}`);
    for (const other of PANELS.includes(name) ? PANELS : []) {
      if (other !== name) document.body.classList.remove(`with-${other}`);
    }
    if (REMEMBERED.includes(name)) remember(name, isOn === DEFAULTS[name] ? undefined : String(isOn));
    this.changed.emit();
  }
}
