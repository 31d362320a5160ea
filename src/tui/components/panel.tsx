import { createContext, type PropsWithChildren, type ReactElement } from 'react';
import { clip, faint, lineWidth, worded, type Line, type Size, type Wording } from '../draw/line.js';
import { textStyle } from '../draw/theme.js';
import { KeyScopeContext, useKey, useRegion, useRequired, useTheme } from '../state/hooks.js';
import { Label } from './canvas.js';
import { Box, Text, type BoxProps } from './ink.js';

/** What a panel says in its border. */
interface BorderNotes {
  /** At the top right. It is left out if it does not fit. */
  status?: Wording;
  /** At the bottom left. It gives way to the place. */
  legend?: Wording;
  /** At the bottom right: which part of the whole is shown. */
  place?: Line;
}

export interface PanelProps extends BorderNotes, BoxProps {
  readonly title: string;
}

/** What a panel's border and margins leave of its width. */
export const innerWidth = (width: number): number => width - 4;

const RoomContext = createContext<Size | null>(null);
const NotesContext = createContext<BorderNotes | null>(null);

/** The size of the nearest `Area`, or of the inside of the nearest `Panel`. */
export const useRoom = (): Size => useRequired(RoomContext);

/** For notes that only the panel's content can work out, such as which rows it has room for. */
export function useBorderNotes(notes: BorderNotes): void {
  Object.assign(useRequired(NotesContext), notes);
}

/** A box whose children can ask for its size. They wait until it has one, so the size must not depend on them. */
export function Area({ children, ...box }: PropsWithChildren<BoxProps>): ReactElement {
  const { ref, size } = useRegion({});
  return (
    <Box ref={ref} flexDirection="column" flexGrow={1} flexBasis={0} overflowY="hidden" {...box}>
      {size && size.width > 0 && size.height > 0 && <RoomContext value={size}>{children}</RoomContext>}
    </Box>
  );
}

const padded = (note: Line): Line => (lineWidth(note) > 0 ? [' ', ...note, ' '] : []);

function edge(left: Wording, right: Wording, width: number): Line {
  const end = padded(worded(right, width - 3));
  const shownEnd = lineWidth(end) < width ? end : [];
  const room = width - lineWidth(shownEnd) - 2;
  const start = room > 1 ? padded(clip(worded(left, room), room)) : [];
  return [...start, faint('─'.repeat(width - lineWidth(start) - lineWidth(shownEnd))), ...shownEnd];
}

/** A titled border around a column. Give it a height, or a share of its parent. */
export function Panel({ title, status, legend, place, children, ...box }: PropsWithChildren<PanelProps>): ReactElement {
  const theme = useTheme();
  const { color, dimColor } = textStyle('faint', theme);
  const notes: BorderNotes = { status, legend, place };
  const { ref, size } = useRegion({});
  const room = size && { width: innerWidth(size.width), height: size.height - 2 };
  return (
    <Box
      ref={ref}
      borderStyle={theme.ascii ? 'classic' : 'round'}
      borderColor={color}
      borderDimColor={dimColor}
      {...box}
    >
      {/* Its inside gets whole numbers of cells, as Yoga can round the parts of a fractional size apart. */}
      {room && room.width > 0 && room.height >= 0 && (
        <Box position="absolute" marginTop={-1} flexDirection="column" width={room.width + 2}>
          <Box height={1}>
            <Text tone="strong">{` ${title} `}</Text>
            <Label flexGrow={1} line={(width) => edge([], notes.status ?? [], width)} />
          </Box>
          <Box flexDirection="column" marginX={1} height={room.height} overflowY="hidden">
            <NotesContext value={notes}>
              {room.height > 0 && <RoomContext value={room}>{children}</RoomContext>}
            </NotesContext>
          </Box>
          <Label line={(width) => edge(notes.legend ?? [], notes.place ?? [], width)} />
        </Box>
      )}
    </Box>
  );
}

type DialogProps = PropsWithChildren<PanelProps & { readonly onClose: () => void }>;

function DialogPanel({ onClose, width = '100%', height = '100%', ...panel }: DialogProps): ReactElement {
  const backdrop = useRegion({ onClick: onClose });
  const { ref } = useRegion({ isOpaque: true, onClick: () => undefined });
  useKey('back', onClose, { hint: ['close', 0] });
  return (
    <Box ref={backdrop.ref} position="absolute" width="100%" height="100%" justifyContent="center" alignItems="center">
      {/* Any background makes Ink blank what lies under the box. This one has no colour. */}
      <Box ref={ref} width={width} height={height} backgroundColor="none">
        <Panel flexGrow={1} {...panel} />
      </Box>
    </Box>
  );
}

/** A panel over the view, which takes the view's keys. Esc or a click beside it closes it. */
export function Dialog(props: DialogProps): ReactElement {
  return (
    <KeyScopeContext value="dialog">
      <DialogPanel {...props} />
    </KeyScopeContext>
  );
}
