using static System.Math;

namespace PeakTrack.Lab.Benchmarks;

/// <summary>The costs and constraints of the design problems, with the numbers that their sources print.</summary>
internal static class DesignFormulas
{
    public static (double, double[]) Spring(ReadOnlySpan<double> x)
    {
        (double wire, double coil, double turns) = (x[0], x[1], x[2]);

        // A coil as thin as its wire would divide by zero.
        double section = coil == wire ? 1e-300 : 12566 * Pow(wire, 3) * (coil - wire);
        return ((turns + 2) * coil * wire * wire,
        [
            1 - (Pow(coil, 3) * turns / (71785 * Pow(wire, 4))),
            (((4 * coil * coil) - (wire * coil)) / section) + (1 / (5108 * wire * wire)) - 1,
            1 - (140.45 * wire / (coil * coil * turns)),
            ((coil + wire) / 1.5) - 1,
        ]);
    }

    public static (double, double[]) WeldedBeam(ReadOnlySpan<double> x)
    {
        const double Load = 6000, Length = 14, Young = 30e6, Rigidity = 12e6;
        (double h, double l, double t, double b) = (x[0], x[1], x[2], x[3]);
        double radius = Sqrt((l * l) + Pow(h + t, 2)) / 2, inertia = 2 * Sqrt(2) * h * l * ((l * l / 12) + (Pow(h + t, 2) / 4));
        double direct = Load / (Sqrt(2) * h * l), torsion = Load * (Length + (l / 2)) * radius / inertia;
        double buckling = 4.013 * Young * t * Pow(b, 3) / (6 * Length * Length)
            * (1 - (t / (4 * Length) * Sqrt(Young / Rigidity)));
        double bar = 0.04811 * t * b * (Length + l);
        return ((1.10471 * h * h * l) + bar,
        [
            (Sqrt((direct * direct) + (direct * torsion * l / radius) + (torsion * torsion)) / 13600) - 1,
            (6 * Load * Length / (b * t * t) / 30000) - 1,
            h - b,
            (((0.10471 * h * h) + bar) / 5) - 1,
            0.125 - h,
            (4 * Load * Pow(Length, 3) / (Young * Pow(t, 3) * b) / 0.25) - 1,
            1 - (buckling / Load),
        ]);
    }

    public static (double, double[]) PressureVessel(ReadOnlySpan<double> x)
    {
        (double shell, double head, double r, double l) = (x[0], x[1], x[2], x[3]);
        return ((0.6224 * shell * r * l) + (1.7781 * head * r * r) + (shell * shell * ((3.1661 * l) + (19.84 * r))),
            [(0.0193 * r) - shell, (0.00954 * r) - head, 1 - (PI * r * r * (l + (4 * r / 3)) / 1296000)]);
    }

    public static (double, double[]) SpeedReducer(ReadOnlySpan<double> x)
    {
        (double a, double b, double c, double d, double e, double f, double g) = (x[0], x[1], x[2], x[3], x[4], x[5], x[6]);
        double gears = (0.7854 * a * b * b * ((3.3333 * c * c) + (14.9334 * c) - 43.0934)) - (1.508 * a * ((f * f) + (g * g)));
        return (gears + (7.4777 * (Pow(f, 3) + Pow(g, 3))) + (0.7854 * ((d * f * f) + (e * g * g))),
        [
            (27 / (a * b * b * c)) - 1,
            (397.5 / (a * b * b * c * c)) - 1,
            (1.93 * Pow(d, 3) / (b * c * Pow(f, 4))) - 1,
            (1.93 * Pow(e, 3) / (b * c * Pow(g, 4))) - 1,
            (Sqrt(Pow(745 * d / (b * c), 2) + 16.9e6) / (110 * Pow(f, 3))) - 1,
            (Sqrt(Pow(745 * e / (b * c), 2) + 157.5e6) / (85 * Pow(g, 3))) - 1,
            (b * c / 40) - 1,
            (5 * b / a) - 1,
            (a / (12 * b)) - 1,
            (((1.5 * f) + 1.9) / d) - 1,
            (((1.1 * g) + 1.9) / e) - 1,
        ]);
    }

    public static (double, double[]) G07(ReadOnlySpan<double> x)
    {
        (double a, double b, double c, double d, double e) = (x[0], x[1], x[2], x[3], x[4]);
        (double f, double g, double h, double i, double j) = (x[5], x[6], x[7], x[8], x[9]);
        double cost = (a * a) + (b * b) + (a * b) - (14 * a) - (16 * b) + Pow(c - 10, 2) + (4 * Pow(d - 5, 2)) + Pow(e - 3, 2)
            + (2 * Pow(f - 1, 2)) + (5 * g * g) + (7 * Pow(h - 11, 2)) + (2 * Pow(i - 10, 2)) + Pow(j - 7, 2) + 45;
        return (cost,
        [
            (4 * a) + (5 * b) - (3 * g) + (9 * h) - 105,
            (10 * a) - (8 * b) - (17 * g) + (2 * h),
            (-8 * a) + (2 * b) + (5 * i) - (2 * j) - 12,
            (3 * Pow(a - 2, 2)) + (4 * Pow(b - 3, 2)) + (2 * c * c) - (7 * d) - 120,
            (5 * a * a) + (8 * b) + Pow(c - 6, 2) - (2 * d) - 40,
            (a * a) + (2 * Pow(b - 2, 2)) - (2 * a * b) + (14 * e) - (6 * f),
            (0.5 * Pow(a - 8, 2)) + (2 * Pow(b - 4, 2)) + (3 * e * e) - f - 30,
            (-3 * a) + (6 * b) + (12 * Pow(i - 8, 2)) - (7 * j),
        ]);
    }

    public static (double, double[]) Truss(ReadOnlySpan<double> x)
    {
        (double outer, double middle) = (x[0], x[1]);
        double stiffness = (Sqrt(2) * outer * outer) + (2 * outer * middle);
        return (100 * ((2 * Sqrt(2) * outer) + middle),
            [(((Sqrt(2) * outer) + middle) / stiffness) - 1, (middle / stiffness) - 1, (1 / (outer + (Sqrt(2) * middle))) - 1]);
    }

    public static (double, double[]) Cantilever(ReadOnlySpan<double> x) => (
        0.0624 * (x[0] + x[1] + x[2] + x[3] + x[4]),
        [(61 / Pow(x[0], 3)) + (37 / Pow(x[1], 3)) + (19 / Pow(x[2], 3)) + (7 / Pow(x[3], 3)) + (1 / Pow(x[4], 3)) - 1]);

    public static (double, double[]) G04(ReadOnlySpan<double> x)
    {
        (double a, double b, double c, double d, double e) = (x[0], x[1], x[2], x[3], x[4]);
        double u = 85.334407 + (0.0056858 * b * e) + (0.0006262 * a * d) - (0.0022053 * c * e);
        double v = 80.51249 + (0.0071317 * b * e) + (0.0029955 * a * b) + (0.0021813 * c * c);
        double w = 9.300961 + (0.0047026 * c * e) + (0.0012547 * a * c) + (0.0019085 * c * d);
        return ((5.3578547 * c * c) + (0.8356891 * a * e) + (37.293239 * a) - 40792.141,
            [u - 92, -u, v - 110, 90 - v, w - 25, 20 - w]);
    }

    public static (double, double[]) G06(ReadOnlySpan<double> x) => (
        Pow(x[0] - 10, 3) + Pow(x[1] - 20, 3),
        [100 - Pow(x[0] - 5, 2) - Pow(x[1] - 5, 2), Pow(x[0] - 6, 2) + Pow(x[1] - 5, 2) - 82.81]);

    public static (double, double[]) G09(ReadOnlySpan<double> x)
    {
        (double a, double b, double c, double d, double e, double f, double g) = (x[0], x[1], x[2], x[3], x[4], x[5], x[6]);
        double cost = Pow(a - 10, 2) + (5 * Pow(b - 12, 2)) + Pow(c, 4) + (3 * Pow(d - 11, 2)) + (10 * Pow(e, 6)) + (7 * f * f)
            + Pow(g, 4) - (4 * f * g) - (10 * f) - (8 * g);
        return (cost,
        [
            (2 * a * a) + (3 * Pow(b, 4)) + c + (4 * d * d) + (5 * e) - 127,
            (7 * a) + (3 * b) + (10 * c * c) + d - e - 282,
            (23 * a) + (b * b) + (6 * f * f) - (8 * g) - 196,
            (4 * a * a) + (b * b) - (3 * a * b) + (2 * c * c) + (5 * f) - (11 * g),
        ]);
    }

    public static (double, double[]) G24(ReadOnlySpan<double> x) =>
        (-x[0] - x[1], [x[1] - (2 * Pow(x[0] * (x[0] - 2), 2)) - 2, x[1] - (4 * Pow((x[0] - 1) * (x[0] - 3), 2))]);
}
