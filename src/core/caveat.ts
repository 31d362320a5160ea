/** The rule behind every verdict and gate: what is not known is said, and a yes that rests on it is no yes. */

/** Something that was dropped, assumed or left unmeasured. It is printed beside the verdict, in text and in JSON. */
export interface Caveat {
  /** Names the kind, for programs. */
  readonly id: string;
  /** What is not known, and what to do about it. */
  readonly text: string;
  /** Whether it could turn a yes into a no. */
  readonly blocksYes: boolean;
}

/** A doubt blocks a yes, and a remark does not. */
export const doubt = (id: string, text: string): Caveat => ({ id, text, blocksYes: true });
export const remark = (id: string, text: string): Caveat => ({ id, text, blocksYes: false });

/** Null is "cannot tell". */
export type Answer = boolean | null;

/** What may be claimed, given what the evidence alone says. */
export function qualify(answer: Answer, caveats: readonly Caveat[]): Answer {
  return answer && caveats.some(({ blocksYes }) => blocksYes) ? null : answer;
}
