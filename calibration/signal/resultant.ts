/** The size of the force that some axes make together: all three for the resultant, x and y for the in-plane force. */
export function resultantOf(axes: Float64Array[]): Float64Array {
  const sizes = new Float64Array(axes[0].length);
  for (const axis of axes) for (let i = 0; i < sizes.length; i++) sizes[i] += axis[i] * axis[i];
  for (let i = 0; i < sizes.length; i++) sizes[i] = Math.sqrt(sizes[i]);
  return sizes;
}
