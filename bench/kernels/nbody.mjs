import { noise, struct } from "../support/data.mjs";

function body(_, at) {
  const [x, y, z, mass] = noise(4, at + 1);
  return { x, y, z, vx: 0, vy: 0, vz: 0, mass: 1.5 + mass };
}

export const inputs = () => [struct("System", { bodies: Array.from({ length: 128 }, body), count: 128 }), 0.01];

export function run({ bodies, count }, dt) {
  for (let i = 0; i < count; i++) {
    const a = bodies[i];
    for (let j = i + 1; j < count; j++) {
      const b = bodies[j];
      const dx = a.x - b.x;
      const dy = a.y - b.y;
      const dz = a.z - b.z;
      const squared = dx * dx + dy * dy + dz * dz + 0.01;
      const pull = dt / (squared * Math.sqrt(squared));
      a.vx -= dx * b.mass * pull;
      a.vy -= dy * b.mass * pull;
      a.vz -= dz * b.mass * pull;
      b.vx += dx * a.mass * pull;
      b.vy += dy * a.mass * pull;
      b.vz += dz * a.mass * pull;
    }
  }
  for (const body of bodies) {
    body.x += body.vx * dt;
    body.y += body.vy * dt;
    body.z += body.vz * dt;
  }
  return bodies[0].x;
}
