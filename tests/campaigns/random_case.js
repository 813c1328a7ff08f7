// Small random cases that lean to what is hard: symmetry that makes values tie, wells on vertices,
// thin and stretched meshes, closed streamlines and long steps.
import { randomFrom } from '../wire/support/kills.js';

export const PLAIN = { length: 1, time: 1, pressure: 1, concentration: 1 };

/** The same case for the same seed, in the given units. It fills about `fills` pore volumes. */
export function makeCase(seed, { length: L, time: T, pressure: P, concentration }) {
  const random = randomFrom(seed);
  const pick = (...options) => options[Math.floor(random() * options.length)];
  const [nx, ny] = [pick(1, 2, 3, 4, 6, 8, 9, 12, 20), pick(1, 2, 4, 5, 6, 8, 16)];
  const height = pick(1, 1, 1, 0.5, 3, 0.02);
  const [x, y] = [`(x/${L})`, `(y/${L * height})`];
  const mobilityRatio = pick(1, 1, 41, 0.2, 1000);
  const C = mobilityRatio === 1 ? concentration : 1;
  const fills = pick(0.01, 0.3, 1, 5, 30);
  const request = {
    mesh: {
      type: pick('cartesian', 'cartesian', 'triangular', 'hexagonal', 'kershaw'),
      nx,
      ny,
      size: [L, L * height],
    },
    rock: {
      porosity: pick(0.2, 0.2, `0.2 - 0.1999*(${x} > 0.5)`, `0.2*(abs(${x}-0.5) > 0.1 || ${y} > 0.6)`),
      retardation: pick(1, 1, `1 + 9*${y}`),
    },
    fluid: { decay: pick(0, 0, 1, 50) / T },
    dispersion: pick({}, { longitudinal: 0.01 * L }, { longitudinal: L, transverse: 0.1 * L }, { molecular: (1e-3 * L * L) / T }),
    initial: pick(0, 0, C, `${C}*(${x} < 0.5)`, `${C}*${x}*${y}`),
    time: { end: T, step: T / pick(1, 3, 8) },
    scheme: pick({}, {}, {}, { order: 1 }, { method: 'upwind' }),
  };
  const flow = (0.2 * fills * height * L * L) / T;
  if (random() < 0.25) {
    const waves = `sin(${pick(1, 2, 3, 4)}*pi*${x})*sin(${pick(1, 2, 3)}*pi*${y})`;
    const bowl = `(${x}-0.5)^2 + (${y}-0.5)^2`;
    const shape = pick(waves, `${waves}*cos(pi*t/${T})`, `${waves} + ${y}`, bowl, `min(${bowl}, 0.1)`, `${x} + ${y}`);
    return {
      ...request,
      model: 'transport',
      velocity: { stream_function: `${pick(1, -1) * flow}*(${shape})` },
      boundaries: [{ where: pick('left', 'bottom'), concentration: C }],
    };
  }

  const K = (L * L) / T / P;
  const lognormal = { median: K, sigma: pick(1, 3), correlation_length: 0.2 * L, seed };
  request.rock.permeability = pick(K, K, { lognormal }, { xx: K, yy: 0.01 * K }, { xx: K, yy: K, xy: 0.9 * K }, `${K}*(1 + 1e6*(${y} > 0.5))`);
  request.fluid.mobility_ratio = mobilityRatio;
  const place = () => pick(0, 0.25, 0.75, 1, random());
  const well = (u, v, rate) => ({ at: [u * L, v * L * height], rate: rate * flow, concentration: C });
  request.wells = Array.from({ length: pick(0, 1, 1, 2) }, () => {
    const [u, v, rate] = [place(), place(), pick(1, 1, 1e-4)];
    const [p, q] = pick([1 - u, 1 - v], [1 - u, v], [place(), place()]);
    return [well(u, v, rate), well(p, q, -rate)];
  }).flat();
  if (request.wells.length === 0 || random() < 0.3) {
    const inflow = { concentration: C, fixed: random() < 0.5 };
    request.boundaries = [
      { where: 'left', ...inflow, ...pick({ pressure: 0.2 * fills * P }, { flux: flow / (L * height) }) },
      { where: pick('right', 'top'), pressure: 0 },
    ];
  }
  return request;
}

/** The case of that seed, with any scheme and with the features that makeCase() leaves out. */
export function makeVariedCase(seed) {
  const request = makeCase(seed, PLAIN);
  const random = randomFrom(seed + 2e9);
  const pick = (...options) => options[Math.floor(random() * options.length)];
  const [, height] = request.mesh.size;
  if (random() < 0.4) {
    request.scheme = { method: pick('gem', 'ellam', 'mmoc', 'mmocaa'), adjust_volumes: pick(true, true, false) };
  }
  request.rock.thickness = pick(1, 0.3, 7.1);
  request.rock.active = pick(1, 1, 1, `(x-0.4)^2 + (y/${height}-0.4)^2 > 0.03`);
  request.probes = pick([], [{ at: [0.9, 0.8 * height] }, { name: 'Corner', at: [1, height] }]);
  for (const boundary of request.boundaries ?? []) {
    boundary.concentration = pick(boundary.concentration, 0.3, `0.5*y/${height}`, `(t < 0.4)*y/${height}`);
    if (boundary.flux) boundary.flux = pick(boundary.flux, `${boundary.flux}*(y/${height} - 0.2)`);
    if (boundary.pressure) boundary.pressure = pick(boundary.pressure, `${boundary.pressure}*(1 + y)`);
  }
  if (request.model === 'transport') {
    if (request.scheme.method) request.velocity = pick(request.velocity, { x: '0.1*(1 + x)', y: '0.05*y*cos(t)' });
    request.boundaries[0].fixed = random() < 0.5;
    request.diffusion = pick(0, 1e-3, { xx: 1e-2, xy: 1e-3, yy: '1e-3*(1 + x)' });
    request.source = pick('0', '0', 'c*(1 - c)', '(x < 0.3)*exp(-t) - 5*c');
    return random() < 0.3 ? { ...request, exact: 'x*exp(-t)' } : request;
  }
  request.units = pick('consistent', 'consistent', 'metric', 'field');
  for (let i = 0; i < request.wells.length; i += 2) varyWells(request.wells.slice(i, i + 2), height, pick);
  return request;
}

/** Gives an injector and its producer radii, pressures or schedules. */
function varyWells([injector, producer], height, pick) {
  const radius = 1e-4 * Math.min(height, 1);
  const { rate } = injector;
  const hold = (well, pressure) => Object.assign(well, { rate: undefined, pressure, radius });
  const scale = (well) => [{ from: 0.3, rate: 0 }, { from: 0.55, rate: -0.5 * well.rate }, { from: 2, rate: 0 }];
  pick(
    () => {},
    () => (injector.radius = producer.radius = radius),
    () => (injector.schedule = [{ from: 0, concentration: 0.8 }, { from: 0.4, concentration: 0 }]),
    () => [injector, producer].forEach((well) => (well.schedule = scale(well))),
    () => hold(producer, -rate),
    () => (hold(injector, rate), hold(producer, 0), delete injector.concentration),
    () => Object.assign(producer, { radius, schedule: [{ from: 0.25, pressure: 0 }, { from: 0.7, pressure: 9 * rate }] }),
  )();
}
