// The even and odd samples go through one complex radix-2 transform of half the size, and are then told apart: Cooley,
// Lewis and Welch, J. Sound Vib. 12 (1970).

/** The twiddle factors and the workspace for transforms of one size. */
export interface FourierPlan {
  /** The cosine and the sine of -2 pi k/size, in pairs, for k up to half the size. */
  readonly twiddles: Float64Array;
  /** Half the size in complex numbers, and one more. */
  readonly workspace: Float64Array;
}

/** Prepares for transforms of this size, which must be a power of two, 4 or more. */
export function planFourier(size: number): FourierPlan {
  const twiddles = new Float64Array(size + 2);
  for (let k = 0; k <= size; k += 2) {
    twiddles[k] = Math.cos((Math.PI * k) / size);
    twiddles[k + 1] = -Math.sin((Math.PI * k) / size);
  }
  return { twiddles, workspace: new Float64Array(size + 2) };
}

/** Overwrites entries 0 to size/2 of `samples` with the amplitudes of their discrete Fourier transform. */
export function toAmplitudes({ twiddles, workspace }: FourierPlan, samples: Float64Array): void {
  const size = samples.length;
  for (let i = 0, reversed = 0; i < size; i += 2) {
    workspace[reversed] = samples[i];
    workspace[reversed + 1] = samples[i + 1];
    let bit = size >> 1;
    for (; reversed & bit; bit >>= 1) reversed ^= bit;
    reversed |= bit;
  }
  for (let half = 2, stride = size; half < size; half *= 2, stride >>= 1) {
    for (let block = 0; block < size; block += 2 * half) {
      for (let low = block, k = 0; k < size; low += 2, k += stride) {
        const high = low + half;
        const real = twiddles[k] * workspace[high] - twiddles[k + 1] * workspace[high + 1];
        const imaginary = twiddles[k] * workspace[high + 1] + twiddles[k + 1] * workspace[high];
        workspace[high] = workspace[low] - real;
        workspace[high + 1] = workspace[low + 1] - imaginary;
        workspace[low] += real;
        workspace[low + 1] += imaginary;
      }
    }
  }
  workspace.copyWithin(size, 0, 2);
  for (let k = 0; k <= size; k += 2) {
    const oddReal = workspace[k + 1] + workspace[size - k + 1];
    const oddImaginary = workspace[size - k] - workspace[k];
    const real = workspace[k] + workspace[size - k] + twiddles[k] * oddReal - twiddles[k + 1] * oddImaginary;
    const imaginary =
      workspace[k + 1] - workspace[size - k + 1] + twiddles[k] * oddImaginary + twiddles[k + 1] * oddReal;
    samples[k >> 1] = Math.sqrt(real * real + imaginary * imaginary) / 2;
  }
}
