-- Moves the sun and the four giant planets by as many steps as the input says.
-- Prints the energy and Neptune's place, coarsely enough for single precision.
local sqrt = math.sqrt
local SOLAR_MASS = 4 * math.pi * math.pi
local DAYS = 365.24

local function body(x, y, z, vx, vy, vz, mass)
  return { x = x, y = y, z = z, vx = vx * DAYS, vy = vy * DAYS, vz = vz * DAYS, mass = mass * SOLAR_MASS }
end

local function offset_momentum(bodies)
  local sun = bodies[1]
  for i = 2, #bodies do
    local b = bodies[i]
    sun.vx = sun.vx - b.vx * b.mass / SOLAR_MASS
    sun.vy = sun.vy - b.vy * b.mass / SOLAR_MASS
    sun.vz = sun.vz - b.vz * b.mass / SOLAR_MASS
  end
end

local function advance(bodies, dt)
  local count = #bodies
  for i = 1, count do
    local a = bodies[i]
    for j = i + 1, count do
      local b = bodies[j]
      local dx, dy, dz = a.x - b.x, a.y - b.y, a.z - b.z
      local squared = dx * dx + dy * dy + dz * dz
      local scale = dt / (squared * sqrt(squared))
      local pull_a, pull_b = a.mass * scale, b.mass * scale
      a.vx = a.vx - dx * pull_b
      a.vy = a.vy - dy * pull_b
      a.vz = a.vz - dz * pull_b
      b.vx = b.vx + dx * pull_a
      b.vy = b.vy + dy * pull_a
      b.vz = b.vz + dz * pull_a
    end
    a.x = a.x + dt * a.vx
    a.y = a.y + dt * a.vy
    a.z = a.z + dt * a.vz
  end
end

local function energy(bodies)
  local sum = 0.0
  for i, a in ipairs(bodies) do
    sum = sum + 0.5 * a.mass * (a.vx * a.vx + a.vy * a.vy + a.vz * a.vz)
    for j = i + 1, #bodies do
      local b = bodies[j]
      local dx, dy, dz = a.x - b.x, a.y - b.y, a.z - b.z
      sum = sum - a.mass * b.mass / sqrt(dx * dx + dy * dy + dz * dz)
    end
  end
  return sum
end

local bodies = {
  body(0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 1.0),
  body(4.84143144, -1.16032004, -0.10362204, 0.00166007664, 0.00769901118, -0.0000690460, 0.000954791938),
  body(8.34336672, 4.12479856, -0.40352342, -0.00276742511, 0.00499852801, 0.0000230417, 0.000285885981),
  body(12.89436956, -15.11115140, -0.22330758, 0.00296460138, 0.00237847174, -0.0000296590, 0.0000436624404),
  body(15.37969711, -25.91931461, 0.17925877, 0.00268067772, 0.00162824170, -0.0000951592, 0.0000515138902),
}
offset_momentum(bodies)
for _ = 1, io.read("n") do advance(bodies, 0.01) end
print(math.floor(energy(bodies) * 10000))
print(math.floor(bodies[5].x))
print(math.floor(bodies[5].y))
