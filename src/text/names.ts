/** What the reports and the console call the parts of a machine. */

export const KERNEL_NAMES = { rtlinux: 'RT-Linux', linux: 'stock Linux' } as const;

export const fifoName = ({ id }: { readonly id: number }): string => `rtf${id}`;
