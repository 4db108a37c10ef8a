/** Banners go missing, but the stamps of a kernel or an RTOS still tell that it runs, and that it has started again. */
import type { Clues, StageLine } from "./clues.ts";
import { EARLY } from "./kernel_clock.ts";
import { LOADER } from "./ranks.ts";
import type { Trail } from "./trail.ts";

/** An application stamps its first line within so many microseconds. */
const APP_START = 5e5;

export function isEarlyKernelLine({ isKernel, uptime }: StageLine): boolean {
  return isKernel && uptime >= 0 && uptime <= EARLY;
}

export function heedKernel(trail: Trail, line: StageLine, { stageRule, level }: Clues): void {
  if (trail.clock.isReplay || trail.hasRebooted && trail.at.rank <= LOADER) return;
  const { uptime } = line;
  if (!trail.hasRebooted && !line.isGlued && trail.clock.hasRestarted(uptime, trail.isResetLikely(line))) {
    trail.beginNext(line, true);
  }
  if (trail.at.stage === "init" && uptime > EARLY) trail.guess = undefined;
  const isLoading = trail.firmRank === LOADER;
  if (
    trail.at.stage === undefined ? isEarlyKernelLine(line) && (!line.isGlued || level !== undefined) : isLoading
  ) {
    trail.enter("kernel", "the kernel's stamp", line);
  } else if (stageRule === undefined && trail.handOff?.thenStage === "init") {
    trail.enter("init", `after ${trail.handOff.name}`, line);
  }
  trail.memory.hasKernel = trail.memory.hasBody = true;
  trail.memory.unstamped = 0;
  trail.doubt = undefined;
  trail.leadIn.clear();
  if (trail.words.rank === LOADER) trail.words.clear();
}

/** An RTOS may print no banner, but its clock starts with it. */
export function heedAppClock(trail: Trail, line: StageLine): void {
  const isEarly = line.appUptime < APP_START;
  if (isEarly && trail.at.stage === "app" && trail.memory.appUptime > line.appUptime + APP_START) {
    trail.beginNext(line, true);
  }
  if (isEarly && trail.at.stage === undefined) trail.enter("app", "the application's stamp", line);
  if (trail.at.stage === "app") trail.memory.appUptime = line.appUptime;
}
