import type * as Vm from "node:vm";

/** Runs `work`, and says whether it ended within the time. */
export type TimeLimit = (work: () => void, milliseconds: number) => boolean;

/** The platform's one way to stop a regex that is running. The caller loads `node:vm`, which costs as much as start-up. */
export function timeLimit({ createContext, Script }: Pick<typeof Vm, "createContext" | "Script">): TimeLimit {
  const context = createContext({});
  const script = new Script("work()");
  return (work, timeout) => {
    context.work = work;
    try {
      script.runInContext(context, { timeout });
      return true;
    } catch (error) {
      if ((error as { code?: string }).code === "ERR_SCRIPT_EXECUTION_TIMEOUT") return false;
      throw error;
    }
  };
}
