using PeakTrack.Algorithms;

namespace PeakTrack.Engine;

/// <summary>
/// The settings at which a machine can be when it gets to the next trial: that of the latest trial told, as it was applied,
/// and those of the trials handed out after it. They may be out of bounds.
/// </summary>
/// <param name="keepsAll">Whether all are kept. Without a step limit only the last matters.</param>
internal sealed class MachinePosition(bool keepsAll)
{
    private readonly List<(long Trial, double[] Point)> _settings = [];

    public IEnumerable<double[]> Points => _settings.Select(setting => setting.Point);

    /// <summary>The last of them; empty before the first trial.</summary>
    public double[] Present => _settings.Count > 0 ? _settings[^1].Point : [];

    public void HandOut(long trial, ReadOnlySpan<double> point)
    {
        _settings.RemoveAll(setting => !keepsAll || setting.Trial == trial);
        _settings.Add((trial, point.ToArray()));
    }

    /// <summary>An answer shows that the machine has left the earlier trials behind, so a late one holds nothing back.</summary>
    public void Tell(in Reading reading)
    {
        for (int i = 0; i < _settings.Count; i++)
        {
            if (_settings[i].Trial == reading.Trial)
            {
                _settings[i] = (reading.Trial, [.. reading.Point]);
                _settings.RemoveRange(0, i);
                return;
            }
        }
    }

    /// <summary>
    /// An observation may be old, so it moves the machine only if that was out of bounds, or if it answers a trial.
    /// </summary>
    /// <param name="reading">The observation, which has a trial if it answers one that a resume has forgotten.</param>
    /// <param name="asked">The highest trial id since then. Those up to it have gone to other points.</param>
    /// <param name="space">The present bounds.</param>
    public void Observe(in Reading reading, long asked, SearchSpace space)
    {
        if (reading.Trial > asked)
        {
            Tell(reading);
        }
        else if (reading.Trial == 0 && _settings.Count > 0
            && space.Admit(Present) is null && space.Admit(reading.Point) is not null)
        {
            _settings.Clear();
            _settings.Add((0, reading.Point));
        }
    }

    public MachinePosition Copy()
    {
        MachinePosition copy = new(keepsAll);
        copy._settings.AddRange(_settings);
        return copy;
    }

    public void Transfer(Checkpoint checkpoint) =>
        checkpoint.Keep(_settings, setting => (checkpoint.Keep(setting.Trial), checkpoint.Keep(setting.Point ?? [])));
}
