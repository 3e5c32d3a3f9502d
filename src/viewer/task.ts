import { signal } from '@preact/signals';
import { isCancellation } from './helper.ts';

/** Work that a button starts: a new run cancels the one before, and a failure becomes the message. */
export class Task {
  readonly isBusy = signal(false);
  readonly message = signal('');
  readonly share = signal(0);
  private controller?: AbortController;

  readonly cancel = (): void => {
    this.controller?.abort();
    [this.isBusy.value, this.message.value] = [false, ''];
  };

  async run(
    work: (listeners: {
      signal: AbortSignal;
      onNotice(notice: string): void;
      onProgress(share: number): void;
    }) => Promise<void>,
  ): Promise<void> {
    this.cancel();
    this.controller = new AbortController();
    const { signal } = this.controller;
    [this.isBusy.value, this.share.value] = [true, 0];
    const onNotice = (notice: string): void => {
      this.message.value = `${this.message.peek()} ${notice}`.trim();
    };
    try {
      await work({ signal, onNotice, onProgress: (share) => (this.share.value = share) });
    } catch (error) {
      if (!isCancellation(error) && !signal.aborted) this.message.value = (error as Error).message;
    } finally {
      if (!signal.aborted) this.isBusy.value = false;
    }
  }
}
