#include <math.h>
#include <stdint.h>

typedef struct {
  float x, y, z, vx, vy, vz, mass;
} Body;

typedef struct {
  Body bodies[128];
  int64_t count;
} System;

static void advance(Body *bodies, long count, float dt) {
  for (long i = 0; i < count; i++) {
    Body *a = &bodies[i];
    for (long j = i + 1; j < count; j++) {
      Body *b = &bodies[j];
      float dx = a->x - b->x, dy = a->y - b->y, dz = a->z - b->z;
      float squared = dx * dx + dy * dy + dz * dz + 0.01f;
      float pull = dt / (squared * sqrtf(squared));
      a->vx -= dx * b->mass * pull;
      a->vy -= dy * b->mass * pull;
      a->vz -= dz * b->mass * pull;
      b->vx += dx * a->mass * pull;
      b->vy += dy * a->mass * pull;
      b->vz += dz * a->mass * pull;
    }
  }
  for (long i = 0; i < count; i++) {
    bodies[i].x += bodies[i].vx * dt;
    bodies[i].y += bodies[i].vy * dt;
    bodies[i].z += bodies[i].vz * dt;
  }
}

float plain(System *system, float dt) {
  advance(system->bodies, system->count, dt);
  return system->bodies[0].x;
}
