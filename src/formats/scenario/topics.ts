/** The things that change a schedule and are not read, known by the words that a heading or a remark uses for them. */
import { wordsOf } from '../input/headings.js';

export const LOCKS_REMEDY =
  'Give each task its worst blocking in a column "blocking" instead, or write the locks into a scenario.';

/** What a table may say in words that are not read: how a heading or a remark speaks of it, and what to do instead. */
const TOPICS = [
  {
    name: 'shared resources',
    words: /\b(?:resources?|res|locks?|mutex(?:es)?|semaphores?|sem|shares?|shared|critical sections?|cs)\b/,
    remedy: LOCKS_REMEDY,
  },
  {
    name: 'blocking',
    words: /\bblock(?:ing|ed|s)?\b/,
    remedy: 'Give it as a time, in a column "blocking".',
  },
  { name: 'jitter', words: /\bjitter\b/, remedy: 'Give a release\'s jitter as a time, in a column "jitter".' },
  {
    name: 'limits on preemption',
    words: /\b(?:non ?)?pre ?empt|\b(?:np|threshold|cooperative|uninterruptible|atomic)\b/,
    remedy: 'Write yes or no in a column "preemptible".',
  },
  {
    name: 'cores',
    words: /\b(?:cores?|cpus?|processors?|pe|affinity|ecu|node)\b/,
    remedy: 'All tasks were put on one CPU, so a miss may not be real either. Give each core a file of its own.',
  },
  {
    name: 'components',
    words: /\b(?:components?|partitions?|servers?|containers?|vm)\b/,
    remedy: 'All tasks were given the whole CPU under one scheduler. A scenario can give them servers.',
  },
  {
    name: 'an order among tasks',
    words: /\b(?:preced|predecessor|successor|depend|follow|trigger)/,
    remedy: 'The tasks were taken to be independent.',
  },
  {
    name: 'self-suspension',
    words: /\b(?:self ?)?suspen/,
    remedy: 'Adding it to the WCET is safe.',
  },
  { name: 'overheads', words: /\b(?:overheads?|context switch)/, remedy: 'Add them to the WCETs.' },
  {
    name: 'a deadline',
    words:
      /\bdeadlines? (?:(?:is|are|of|at|must be) )?(?:\d|half|short|less|small|tight|before)|\bwithin \d|\bd (?:i )?(?:t (?:i )?)?\d/,
    remedy: 'Give it as a time, in a column "deadline".',
  },
  {
    name: 'interrupts',
    words: /\b(?:interrupt|isr|irq)s? (?:\w+ ){0,2}(?:takes?|costs?|needs?|uses?|every|latency)\b/,
    remedy: 'Give each a row, with the most urgent priority.',
  },
  {
    name: 'another scheduler',
    words:
      /\b(?:round robin|time slic|fcfs|first come|cyclic executive|least (?:laxity|slack)|llf|lst|sjf|shortest job)/,
    remedy: 'Only fixed priorities and EDF are analysed.',
  },
] as const;

type Topic = (typeof TOPICS)[number];

/** What a heading or a remark speaks of, among the things that change a schedule. */
export function topicOf(text: string): Topic | undefined {
  const words = wordsOf(text.slice(0, 1000)).join(' ');
  return TOPICS.find((topic) => topic.words.test(words));
}
