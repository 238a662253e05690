import { Slider } from '@base-ui/react/slider';
import { type ReactNode, useState } from 'react';
import { clock } from '#libs/contracts/place';
import { player, usePlayer } from './player.js';

const ARROW_KEY_SECONDS = 5;
const TIME = 'hidden w-12 shrink-0 text-xs text-muted tabular-nums md:block';

export function SeekBar(): ReactNode {
  const time = usePlayer((state) => Math.floor(state.time));
  const duration = usePlayer((state) => Math.max(1, state.duration));
  const [dragged, setDragged] = useState<number>();
  const shown = dragged ?? time;

  return (
    <div className="flex grow items-center gap-3 max-md:absolute max-md:inset-x-3 max-md:-top-2.5">
      <span className={`${TIME} text-right`}>{clock(shown)}</span>
      <Slider.Root
        className="grow"
        value={shown}
        max={duration}
        step={duration > 600 ? ARROW_KEY_SECONDS : 1}
        largeStep={60}
        onValueChange={setDragged}
        onValueCommitted={(seconds) => {
          player.seek(seconds);
          setDragged(undefined);
        }}
      >
        <Slider.Control className="flex h-6 cursor-pointer touch-none items-center select-none">
          <Slider.Track className="h-1 w-full rounded-full bg-edge">
            <Slider.Indicator className="rounded-full bg-ear" />
            <Slider.Thumb
              aria-label="Position"
              getAriaValueText={() => `${clock(shown)} of ${clock(duration)}`}
              className="size-3 rounded-full bg-ear outline-offset-2 outline-link has-focus-visible:outline-2"
            />
          </Slider.Track>
        </Slider.Control>
      </Slider.Root>
      <span className={TIME}>{clock(duration)}</span>
    </div>
  );
}
