import { signal } from '@preact/signals';
import type { PlaneGrid } from '../../field/grid.ts';
import type { ColorScale } from '../../figure/color-scale.ts';
import type { Box, RichText } from '../../figure/drawing.ts';
import { MapPanel } from '../../figure/map/map-panel.ts';
import type { Panel } from '../../figure/panel.ts';
import type { View } from '../../scene/view.ts';
import type { Screen } from './screen.ts';
import { isCoplanar } from './window.ts';

export interface Shown {
  readonly panel: Panel;
  readonly box: Box;
  readonly colors: ColorScale;
}

/** What is on the screen. */
export const shown = signal<Shown | undefined>(undefined);

/** A picture that stands in for the field's, such as the error map. */
export interface Insert {
  readonly panel: Panel;
  readonly view: View;
  readonly barTitle: RichText;
}

export interface Look {
  readonly view: View;
  readonly box: Box;
  readonly window?: PlaneGrid;
}

const REST_MILLISECONDS = 250;

/** Draws the newest panel with the newest look, one frame at a time, and frees the panels that are done with. */
export class Presenter {
  panel?: Panel;
  private insert?: Insert;
  private retired: Panel[] = [];
  private drawing?: Promise<void>;
  private isStale = false;
  private isMoving = false;
  private restTimer?: ReturnType<typeof setTimeout>;

  constructor(
    readonly screen: Screen,
    private readonly look: (panel: Panel) => Look,
    private readonly onError: (error: unknown) => void,
  ) {}

  present(panel: Panel, isPreview: boolean): Promise<void> {
    if (this.panel) this.retired.push(this.panel);
    this.panel = panel;
    return this.redraw(isPreview);
  }

  setInsert(insert?: Insert): void {
    if (this.insert) this.retired.push(this.insert.panel);
    this.insert = insert;
  }

  /** Resolves once the present state is on the screen. */
  redraw(isMoving = true): Promise<void> {
    [this.isStale, this.isMoving] = [true, isMoving];
    this.drawing ??= this.drawWhileStale().finally(() => {
      this.drawing = undefined;
    });
    return this.drawing;
  }

  private async drawWhileStale(): Promise<void> {
    clearTimeout(this.restTimer);
    while (this.isStale && this.panel) {
      this.isStale = false;
      const { insert } = this;
      const panel = insert?.panel ?? this.panel;
      // Old panels go only after the new one is drawn, so that three.js keeps the shaders that both use.
      const done = this.retired.splice(0);
      try {
        const { view, box, window } = this.look(panel);
        if (panel instanceof MapPanel && window && isCoplanar(panel.plane, window)) panel.window = window;
        const { colors, isCoarse } = await this.screen.draw(
          panel,
          insert?.view ?? view,
          box,
          this.isMoving,
          insert?.barTitle,
        );
        shown.value = { panel, box, colors };
        if (isCoarse && !this.isStale) this.restTimer = setTimeout(() => this.redraw(false), REST_MILLISECONDS);
      } catch (error) {
        this.onError(error);
      } finally {
        for (const old of done) old.dispose();
      }
    }
  }
}
