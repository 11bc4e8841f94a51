// The twin of nbody.lua.
using System;

class Body {
    public const double SolarMass = 4 * Math.PI * Math.PI;
    const double Days = 365.24;
    public double x, y, z, vx, vy, vz, mass;

    public Body(double x, double y, double z, double vx, double vy, double vz, double mass) {
        this.x = x;
        this.y = y;
        this.z = z;
        this.vx = vx * Days;
        this.vy = vy * Days;
        this.vz = vz * Days;
        this.mass = mass * SolarMass;
    }
}

class Program {
    static void OffsetMomentum(Body[] bodies) {
        Body sun = bodies[0];
        for (int i = 1; i < bodies.Length; i++) {
            Body b = bodies[i];
            sun.vx -= b.vx * b.mass / Body.SolarMass;
            sun.vy -= b.vy * b.mass / Body.SolarMass;
            sun.vz -= b.vz * b.mass / Body.SolarMass;
        }
    }

    static void Advance(Body[] bodies, double dt) {
        int count = bodies.Length;
        for (int i = 0; i < count; i++) {
            Body a = bodies[i];
            for (int j = i + 1; j < count; j++) {
                Body b = bodies[j];
                double dx = a.x - b.x, dy = a.y - b.y, dz = a.z - b.z;
                double squared = dx * dx + dy * dy + dz * dz;
                double scale = dt / (squared * Math.Sqrt(squared));
                double pullA = a.mass * scale, pullB = b.mass * scale;
                a.vx -= dx * pullB;
                a.vy -= dy * pullB;
                a.vz -= dz * pullB;
                b.vx += dx * pullA;
                b.vy += dy * pullA;
                b.vz += dz * pullA;
            }
            a.x += dt * a.vx;
            a.y += dt * a.vy;
            a.z += dt * a.vz;
        }
    }

    static double Energy(Body[] bodies) {
        double sum = 0;
        for (int i = 0; i < bodies.Length; i++) {
            Body a = bodies[i];
            sum += 0.5 * a.mass * (a.vx * a.vx + a.vy * a.vy + a.vz * a.vz);
            for (int j = i + 1; j < bodies.Length; j++) {
                Body b = bodies[j];
                double dx = a.x - b.x, dy = a.y - b.y, dz = a.z - b.z;
                sum -= a.mass * b.mass / Math.Sqrt(dx * dx + dy * dy + dz * dz);
            }
        }
        return sum;
    }

    static void Main() {
        int steps = int.Parse(Console.ReadLine());
        Body[] bodies = {
            new Body(0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 1.0),
            new Body(4.84143144, -1.16032004, -0.10362204, 0.00166007664, 0.00769901118, -0.0000690460, 0.000954791938),
            new Body(8.34336672, 4.12479856, -0.40352342, -0.00276742511, 0.00499852801, 0.0000230417, 0.000285885981),
            new Body(12.89436956, -15.11115140, -0.22330758, 0.00296460138, 0.00237847174, -0.0000296590, 0.0000436624404),
            new Body(15.37969711, -25.91931461, 0.17925877, 0.00268067772, 0.00162824170, -0.0000951592, 0.0000515138902),
        };
        OffsetMomentum(bodies);
        for (int i = 0; i < steps; i++) Advance(bodies, 0.01);
        Console.WriteLine(Math.Floor(Energy(bodies) * 10000));
        Console.WriteLine(Math.Floor(bodies[4].x));
        Console.WriteLine(Math.Floor(bodies[4].y));
    }
}
