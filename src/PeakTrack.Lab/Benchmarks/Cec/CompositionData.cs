using PeakTrack.Algorithms;
using PeakTrack.Lab.Landscapes;

namespace PeakTrack.Lab.Benchmarks;

/// <summary>Ten centres and ten rotations, of which a composition function takes as many as it has components.</summary>
internal sealed record CompositionData(double[][] Centres, double[][][] Rotations, bool IsOfficial)
{
    private const string CentreFile = "optima.dat";
    private const int Count = 10, CentreColumns = 100;

    /// <summary>Σ v(i) sin i over each official file's numbers, which does not depend on how the file was saved.</summary>
    private static readonly Dictionary<string, double> Checksums = new()
    {
        [CentreFile] = -137.524196888,
        ["CF3_M_D2.dat"] = 4.209528391,
        ["CF3_M_D3.dat"] = -1.366043849,
        ["CF3_M_D5.dat"] = 2.699151241,
        ["CF3_M_D10.dat"] = -7.483903910,
        ["CF4_M_D3.dat"] = 0.426702280,
        ["CF4_M_D5.dat"] = 0.063930501,
        ["CF4_M_D10.dat"] = 5.713230018,
        ["CF4_M_D20.dat"] = 6.284920539,
    };

    public static CompositionData ReadOrGenerate(string? folder, CompositionKind kind, RandomSource random) =>
        folder is null ? Generate(kind, random.Fork("data")) : Read(folder, kind);

    /// <exception cref="InputException">A file is missing, short or malformed.</exception>
    public static CompositionData Read(string folder, CompositionKind kind)
    {
        int dimension = kind.Dimension;
        NumberTable centres = new(Path.Combine(folder, CentreFile), Count, CentreColumns);
        CheckCentres(centres);
        CompositionData data =
            new([.. centres.Rows.Select(row => row[..dimension])], Unrotated(dimension), IsAsPublished(centres, CentreFile));
        if (kind.MatrixFile is not { } name)
        {
            return data;
        }

        NumberTable matrices = new(Path.Combine(folder, name), Count * dimension, dimension);
        CheckRotations(matrices, dimension);
        return new(data.Centres, [.. matrices.Rows.Chunk(dimension)], data.IsOfficial && IsAsPublished(matrices, name));
    }

    private static CompositionData Generate(CompositionKind kind, RandomSource random)
    {
        double[][] centres = Matrices.Create(Count, kind.Dimension, (_, _) => CompositionKind.Box.Draw(random));
        Spacing.Repair(centres, random);
        return new CompositionData(centres, kind.MatrixFile is null
            ? Unrotated(kind.Dimension)
            : [.. centres.Select(_ => Matrices.Orthogonal(kind.Dimension, random.Normal))], IsOfficial: false);
    }

    private static double[][][] Unrotated(int dimension) => [.. Enumerable.Repeat(Matrices.Identity(dimension), Count)];

    private static bool IsAsPublished(NumberTable table, string name) =>
        Math.Abs(table.Rows.SelectMany(row => row).Select((value, i) => value * Math.Sin(i + 1)).Sum() - Checksums[name]) < 1e-8;

    private static void CheckCentres(NumberTable table)
    {
        foreach ((int i, double[] row) in table.Rows.Index())
        {
            if (Array.FindIndex(row, value => Math.Abs(value) > CompositionKind.Box.High) is var j and >= 0)
            {
                throw table.Refuse(i, $"A centre must lie from -5 to 5, but has {Text.Of(row[j])}.");
            }
        }
    }

    private static void CheckRotations(NumberTable table, int dimension)
    {
        for (int i = 0; i < table.Rows.Count; i++)
        {
            for (int k = i; k >= i - (i % dimension); k--)
            {
                double product = Geometry.Dot(table.Rows[i], table.Rows[k]);
                if (Math.Abs(product - (i == k ? 1 : 0)) > 1e-3)
                {
                    throw table.Refuse(i, i == k
                        ? $"A row of a rotation must have length 1, but has {Text.Of(Math.Sqrt(product))}."
                        : $"The rows of a rotation must be orthogonal, but its product with an earlier one is {Text.Of(product)}.");
                }
            }
        }
    }
}
