using System.Numerics;
using System.Runtime.CompilerServices;

namespace PeakTrack.Lab.Landscapes;

/// <summary>A square matrix, laid out to take points into a peak's own coordinates, one coordinate to a lane.</summary>
internal readonly struct Frame
{
    /// <summary>For each block of columns: its part of every row.</summary>
    private readonly Vector<double>[] _blocks;

    public Frame(double[][] matrix)
    {
        int size = matrix.Length, lanes = Vector<double>.Count;
        _blocks = new Vector<double>[(size + lanes - 1) / lanes * size];
        Span<double> cells = _blocks.Lanes();
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j < size; j++)
            {
                cells[(((j / lanes * size) + i) * lanes) + (j % lanes)] = matrix[i][j];
            }
        }
    }

    /// <summary>The row vector (point − origin) times the matrix.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Apply(ReadOnlySpan<double> point, ReadOnlySpan<double> origin, Span<Vector<double>> result)
    {
        origin = origin[..point.Length];
        for (int block = 0; block < result.Length; block++)
        {
            ReadOnlySpan<Vector<double>> rows = _blocks.AsSpan(block * point.Length, point.Length);
            Vector<double> sum = Vector<double>.Zero;
            for (int i = 0; i < point.Length; i++)
            {
                sum += rows[i] * (point[i] - origin[i]);
            }

            result[block] = sum;
        }
    }
}
