/** The rig of Figure 5.1. */
export const PROBE = 'probe';
export const RT_HANDLERS = 'rt-handlers';
export const LINUX_HANDLERS = 'linux-handlers';
/** Of a machine whose tasks wake as late as on a measured board. */
export const RELEASE_DELAY = 'release delay';
/** A trace's: from a wakeup to the switch, for tasks of a real-time priority and for the rest. */
export const RT_WAKEUPS = 'rt-wakeups';
export const OTHER_WAKEUPS = 'other-wakeups';
