/** One step in which nothing moves, so that a picture shows `initial`. */
export const still = (mesh, initial) => ({
  model: 'transport',
  mesh,
  velocity: { stream_function: 0 },
  initial,
  time: { end: 1, step: 1 },
});

// An arrowhead, with a notch to its right, and a triangle above it.
export const ARROW = {
  vertices: [[0, 2], [4, 0], [2, 2], [4, 4], [0, 4]],
  cells: [[0, 1, 2, 3], [0, 3, 4]],
};
