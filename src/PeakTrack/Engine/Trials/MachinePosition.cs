using PeakTrack.Algorithms;

namespace PeakTrack.Engine;

/// <summary>
/// The settings at which a machine can be when it gets to the next trial: where it was last known to stand, and those of
/// the trials that are out. They are in the order in which they went out, and may be out of bounds.
/// </summary>
internal sealed class MachinePosition
{
    /// <summary>
    /// A trial that was lost must not tie the machine down for ever, so it counts only until so many later ones are told.
    /// </summary>
    public const int Patience = 50;

    private readonly List<Entry> _settings = [];

    public IEnumerable<(double[] Point, bool IsOut)> Settings => _settings.Select(setting => (setting.Point, setting.IsOut));

    /// <summary>The last of them; empty before the first trial.</summary>
    public double[] Present => _settings.Count > 0 ? _settings[^1].Point : [];

    /// <param name="trial">The trial's id.</param>
    /// <param name="point">Its setting.</param>
    /// <param name="keepsOthers">Without a step limit only the last setting matters.</param>
    public void HandOut(long trial, ReadOnlySpan<double> point, bool keepsOthers)
    {
        _settings.RemoveAll(setting => !keepsOthers || setting.Trial == trial);
        _settings.Add(new(trial, point.ToArray(), IsOut: true));
    }

    /// <summary>
    /// An answer shows that the machine has left the earlier settings behind, but one that is out may still be run.
    /// </summary>
    /// <param name="reading">The answer.</param>
    /// <param name="round">The trials in a round, any of which may have been the last to run.</param>
    public void Tell(in Reading reading, int round)
    {
        int told = _settings.Count - 1;
        while (told >= 0 && _settings[told].Trial != reading.Trial)
        {
            told--;
        }

        if (told < 0)
        {
            return;
        }

        _settings[told] = new(reading.Trial, [.. reading.Point], IsOut: false);
        for (int i = told - 1; i >= 0; i--)
        {
            _settings[i] = _settings[i] with { Overtaken = _settings[i].Overtaken + 1 };
            bool isOfRound = _settings[i].Trial != 0 && Math.Abs(reading.Trial - _settings[i].Trial) < round;
            if (!_settings[i].IsOut && !isOfRound)
            {
                _settings.RemoveAt(i);
            }
        }
    }

    /// <summary>Takes the caller's word on where the machine stands.</summary>
    public void StandAt(double[] point)
    {
        _settings.RemoveAll(setting => !setting.IsOut);
        _settings.Add(new(0, point, IsOut: false));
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
            Tell(reading, round: 1);
        }
        else if (reading.Trial == 0 && _settings.Count > 0
            && space.Admit(Present) is null && space.Admit(reading.Point) is not null)
        {
            StandAt(reading.Point);
        }
    }

    /// <summary>Lets go of one trial that has outlasted the <see cref="Patience"/>, and gives its id.</summary>
    public long? DropOverdue()
    {
        int overdue = _settings.FindIndex(setting => setting.IsOverdue);
        if (overdue < 0)
        {
            return null;
        }

        long trial = _settings[overdue].Trial;
        _settings.RemoveAt(overdue);
        return trial;
    }

    /// <summary>A copy for a run that has forgotten the trials that are out. They count until its first answer.</summary>
    public MachinePosition AfterRestart()
    {
        MachinePosition copy = new();
        copy._settings.AddRange(
            _settings.Where(setting => !setting.IsOverdue).Select(setting => setting with { IsOut = false }));
        return copy;
    }

    public void Transfer(Checkpoint checkpoint) => checkpoint.Keep(_settings, setting => new(
        checkpoint.Keep(setting.Trial), checkpoint.Keep(setting.Point ?? []), checkpoint.Keep(setting.IsOut),
        checkpoint.Keep(setting.Overtaken)));

    /// <summary><c>Overtaken</c> counts the later trials that have been told.</summary>
    private readonly record struct Entry(long Trial, double[] Point, bool IsOut, int Overtaken = 0)
    {
        public bool IsOverdue => IsOut && Overtaken >= Patience;
    }
}
