namespace PeakTrack.Engine;

/// <summary>
/// The settings at which a machine can stand when it gets to the next trial: that of the latest trial told, as it was applied,
/// and those of the trials handed out after it. They may be out of bounds.
/// </summary>
/// <param name="isWhole">Whether all are kept. Without a step limit only the last matters.</param>
internal sealed class Trail(bool isWhole)
{
    private readonly List<(long Trial, double[] Point)> _settings = [];

    public IEnumerable<double[]> Points => _settings.Select(setting => setting.Point);

    /// <summary>The last of them; empty before the first trial.</summary>
    public double[] Present => _settings.Count > 0 ? _settings[^1].Point : [];

    public void HandOut(long trial, ReadOnlySpan<double> point)
    {
        _settings.RemoveAll(setting => !isWhole || setting.Trial == trial);
        _settings.Add((trial, point.ToArray()));
    }

    /// <summary>An answer shows that the machine has left the earlier trials behind, so a late one holds nothing back.</summary>
    public void Settle(long trial, ReadOnlySpan<double> applied)
    {
        for (int i = 0; i < _settings.Count; i++)
        {
            if (_settings[i].Trial == trial)
            {
                _settings[i] = (trial, applied.IsEmpty ? _settings[i].Point : applied.ToArray());
                _settings.RemoveRange(0, i);
                return;
            }
        }
    }

    /// <summary>
    /// An observation may be old, so it moves the machine only if that was out of bounds, or if it answers a trial.
    /// </summary>
    /// <param name="point">Where it was made.</param>
    /// <param name="answered">The forgotten trial that it answers, if any.</param>
    /// <param name="asked">The highest trial id since then. Those up to it have gone to other points.</param>
    /// <param name="space">The present bounds.</param>
    public void Observe(double[] point, long? answered, long asked, SearchSpace space)
    {
        if (answered > asked)
        {
            Settle(answered.Value, point);
        }
        else if (answered is null && _settings.Count > 0 && space.Admit(Present) is null && space.Admit(point) is not null)
        {
            _settings.Clear();
            _settings.Add((0, point));
        }
    }

    public Trail Copy()
    {
        Trail copy = new(isWhole);
        copy._settings.AddRange(_settings);
        return copy;
    }

    public void Save(BinaryWriter writer) =>
        writer.WriteAll(_settings, setting => writer.WriteTrial(setting.Trial, setting.Point));

    public void Load(BinaryReader reader)
    {
        _settings.Clear();
        _settings.AddRange(reader.ReadAll(reader.ReadTrial));
    }
}
