namespace PeakTrack.Engine;

/// <summary>Says that the sum of each variable times its factor is at most the limit, or equals it.</summary>
/// <param name="Text">What the user wrote.</param>
/// <param name="Factors">One for each variable.</param>
/// <param name="Limit">The right side.</param>
/// <param name="IsEquality">Whether the sum may not be lower either.</param>
internal sealed record Rule(string Text, double[] Factors, double Limit, bool IsEquality)
{
    /// <summary>A factor has cancelled if less than this share of it is left.</summary>
    private const double Cancelled = 1e-12;

    public double Excess(ReadOnlySpan<double> point) => Geometry.Dot(Factors, point) - Limit;

    /// <summary>By how much a point breaks it; 0 or less if it does not.</summary>
    public double Miss(ReadOnlySpan<double> point) => IsEquality ? Math.Abs(Excess(point)) : Excess(point);

    /// <summary>The size of its terms at a point.</summary>
    public double Size(ReadOnlySpan<double> point)
    {
        double size = Math.Abs(Limit);
        for (int v = 0; v < Factors.Length; v++)
        {
            size += Math.Abs(Factors[v] * point[v]);
        }

        return size;
    }

    public Rule Times(double factor) => this with { Factors = [.. Factors.Select(own => own * factor)], Limit = Limit * factor };

    /// <summary>The same rule without a variable, for points that keep an equality in which that has the factor 1.</summary>
    public Rule Without(int variable, Rule equality)
    {
        double Reduce(double own, double other) =>
            own - (Factors[variable] * other) is var rest && Math.Abs(rest) > Cancelled * Math.Abs(own) ? rest : 0;

        return this with { Factors = [.. Factors.Zip(equality.Factors, Reduce)], Limit = Reduce(Limit, equality.Limit) };
    }
}
