import {
  type Camera,
  LinearSRGBColorSpace,
  type Object3D,
  PerspectiveCamera,
  RenderTarget,
  WebGPURenderer,
} from 'three/webgpu';

/** A three.js renderer on the device of the compute passes. Without a device, it draws by WebGL. */
export class Stage {
  private constructor(
    readonly renderer: WebGPURenderer,
    readonly device?: GPUDevice,
  ) {}

  static async create(device?: GPUDevice, canvas?: HTMLCanvasElement): Promise<Stage> {
    const renderer = new WebGPURenderer({ device, canvas, forceWebGL: !device, alpha: false });
    // Colour maps are sRGB already, and must arrive as they are.
    renderer.outputColorSpace = LinearSRGBColorSpace;
    await renderer.init();
    return new Stage(renderer, device);
  }

  /** Draws off screen, which works even where a headless canvas stays blank. */
  async snapshot(scene: Object3D, camera: Camera, width: number, height: number): Promise<ImageData> {
    const { renderer, device } = this;
    const target = new RenderTarget(width, height, { depthBuffer: camera instanceof PerspectiveCamera });
    try {
      device?.pushErrorScope('validation');
      renderer.setRenderTarget(target);
      renderer.render(scene, camera);
      renderer.setRenderTarget(null);
      const fault = await device?.popErrorScope();
      if (fault) throw new Error(`The GPU refused to draw: ${fault.message}`);
      const bytes = await renderer.readRenderTargetPixelsAsync(target, 0, 0, width, height);
      // WebGL lists the rows from the bottom.
      const stride = 4 * width;
      const pixels = new ImageData(width, height);
      for (let row = 0; row < height; row++) {
        const start = stride * (device ? row : height - 1 - row);
        pixels.data.set(bytes.subarray(start, start + 4 * width), 4 * width * row);
      }
      return pixels;
    } finally {
      target.dispose();
    }
  }
}
